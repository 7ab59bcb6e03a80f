import java.io.*;
import java.util.*;

public class ThrowsReaderLines {
    public static void main(String[] args) throws Exception {
        BufferedReader in = new BufferedReader(new StringReader("a"));
        in.close(); //= in
        int seen = 0;
        try {
            in.lines().count();
            seen = 1;
        } catch (UncheckedIOException e) {
            seen = 2;
        }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
