import java.nio.*;
import java.util.*;

public class ViewIntBuffer {
    public static void main(String[] args) throws Exception {
        ByteBuffer bytes = ByteBuffer.allocate(8);
        IntBuffer ints = bytes.asIntBuffer();
        ints.put(0, 7); //= in
        int seen = bytes.get(3);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
