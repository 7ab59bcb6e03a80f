import java.util.*;
import java.util.zip.*;

public class KeptDeflaterInput {
    public static void main(String[] args) throws Exception {
        byte[] data = new byte[4], packed = new byte[64];
        Deflater deflater = new Deflater();
        deflater.setInput(data);
        data[0] = 9; //= in
        deflater.finish();
        deflater.deflate(packed);
        int seen = packed[2];
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
