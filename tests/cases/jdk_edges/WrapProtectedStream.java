import java.io.*;
import java.util.*;

public class WrapProtectedStream {
    static class Doubling extends FilterOutputStream {
        Doubling(OutputStream target) { super(target); }
        @Override public void write(int value) throws IOException {
            out.write(value * 2); //= in
        }
    }

    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new Doubling(bytes).write(new byte[] {2}); //= in
        int seen = bytes.toByteArray()[0];
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
