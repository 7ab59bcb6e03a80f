import java.io.*;
import java.util.*;

public class FileUnbufferedWrite {
    public static void main(String[] args) throws Exception {
        File file = File.createTempFile("probe", ".bin");
        OutputStream out = new FileOutputStream(file);
        InputStream in = new FileInputStream(file);
        out.write(new byte[] {7}, 0, 1); //= in
        int seen = in.read();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
