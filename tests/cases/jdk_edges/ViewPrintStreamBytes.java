import java.io.*;
import java.util.*;

public class ViewPrintStreamBytes {
    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new PrintStream(bytes).writeBytes(new byte[2]); //= in
        int seen = bytes.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
