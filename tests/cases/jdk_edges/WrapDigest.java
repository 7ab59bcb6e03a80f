import java.io.*;
import java.util.*;
import java.security.*;

public class WrapDigest {
    public static void main(String[] args) throws Exception {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        InputStream in = new DigestInputStream(new ByteArrayInputStream(new byte[] {1, 2}), digest);
        in.readAllBytes(); //= in
        int seen = digest.digest()[0];
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
