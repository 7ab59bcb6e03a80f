import java.io.*;
import java.util.*;

public class OverridePrintStream {
    static int seen;

    public static void main(String[] args) throws Exception {
        PrintStream out = new PrintStream(new ByteArrayOutputStream()) {
            @Override public void write(byte[] data, int from, int length) { seen += length; }
        };
        out.print("ab"); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
