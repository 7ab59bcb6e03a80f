import java.io.*;
import java.util.*;

public class ThrowsWriterClosed {
    public static void main(String[] args) throws Exception {
        Writer out = new BufferedWriter(new StringWriter());
        out.close(); //= in
        int seen = 0;
        try {
            out.write("a");
            seen = 1;
        } catch (IOException e) {
            seen = 2;
        }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
