import java.nio.*;
import java.util.*;

public class PureEncoder {
    public static void main(String[] args) throws Exception {
        CharBuffer text = CharBuffer.wrap("ab");
        java.nio.charset.StandardCharsets.UTF_8.newEncoder().encode(text); //= in
        int seen = text.remaining();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
