import java.io.*;
import java.util.*;

public class OverrideWriterWrapped {
    static int seen;

    public static void main(String[] args) throws Exception {
        Writer sink = new StringWriter() {
            @Override public void flush() { seen++; }
        };
        new PrintWriter(sink, true).println(); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
