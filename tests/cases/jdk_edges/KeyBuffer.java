import java.util.*;
import java.nio.*;

public class KeyBuffer {
    public static void main(String[] args) throws Exception {
        byte[] raw = {1};
        Set<ByteBuffer> s = new HashSet<>();
        s.add(ByteBuffer.wrap(raw));
        raw[0] = 2; //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = s.contains(ByteBuffer.wrap(new byte[] {1}));
        System.out.println(seen); //= slice`seen`
    }
}
