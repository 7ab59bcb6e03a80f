import java.io.*;
import java.util.*;

public class IfaceEnumeration {
    static int left;

    public static void main(String[] args) throws Exception {
        Enumeration<InputStream> parts = new Enumeration<>() {
            public boolean hasMoreElements() { return left-- > 0; }
            public InputStream nextElement() { return new ByteArrayInputStream(new byte[1]); }
        };
        left = 2; //= in
        int seen = new SequenceInputStream(parts).readAllBytes().length;
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
