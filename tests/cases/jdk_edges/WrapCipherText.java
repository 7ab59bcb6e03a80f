import java.io.*;
import java.util.*;

public class WrapCipherText {
    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        OutputStream out = Base64.getEncoder().wrap(bytes);
        out.write(new byte[9]); //= in
        int seen = bytes.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
