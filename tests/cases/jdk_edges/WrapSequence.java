import java.io.*;
import java.util.*;

public class WrapSequence {
    public static void main(String[] args) throws Exception {
        byte[] second = {0};
        InputStream in = new SequenceInputStream(new ByteArrayInputStream(new byte[0]), new ByteArrayInputStream(second));
        second[0] = 4; //= in
        int seen = in.read();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
