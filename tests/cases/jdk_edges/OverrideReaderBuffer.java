import java.io.*;
import java.util.*;

public class OverrideReaderBuffer {
    static char letter;

    public static void main(String[] args) throws Exception {
        Reader source = new Reader() {
            public int read(char[] into, int from, int length) { into[from] = letter; return 1; }
            public void close() {}
        };
        letter = 'a'; //= in
        int seen = new PushbackReader(source).read();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
