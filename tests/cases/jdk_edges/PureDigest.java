import java.util.*;
import java.nio.*;
import java.security.*;

public class PureDigest {
    public static void main(String[] args) throws Exception {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        ByteBuffer data = ByteBuffer.allocate(4);
        digest.update(data); //= in
        int seen = data.position();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
