import java.nio.*;
import java.util.*;

public class ThrowsBufferMark {
    public static void main(String[] args) throws Exception {
        ByteBuffer bytes = ByteBuffer.allocate(2);
        bytes.mark(); //= in
        int seen = 0;
        try { bytes.reset(); } catch (InvalidMarkException e) { seen = 1; }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
