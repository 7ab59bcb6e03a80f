import java.io.*;
import java.util.*;
import java.util.zip.*;

public class WrapGzip {
    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        OutputStream out = new GZIPOutputStream(bytes);
        out.write(new byte[900]); //= in
        out.close(); //= in
        int seen = bytes.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
