import java.util.*;
import java.nio.*;

public class WrappedChars {
    public static void main(String[] args) throws Exception {
        char[] text = {'a','b'};
        CharSequence view = CharBuffer.wrap(text).subSequence(0, 2);
        text[0] = 'z'; //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = String.join("", view);
        System.out.println(seen); //= slice`seen`
    }
}
