import java.io.*;
import java.util.*;
import java.util.zip.*;

public class WrapChecked {
    public static void main(String[] args) throws Exception {
        CRC32 sum = new CRC32();
        OutputStream out = new CheckedOutputStream(new ByteArrayOutputStream(), sum);
        out.write(4); //= in
        long seen = sum.getValue();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
