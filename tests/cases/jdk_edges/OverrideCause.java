import java.io.*;
import java.util.*;

public class OverrideCause {
    static Throwable root;

    public static void main(String[] args) throws Exception {
        Exception failure = new Exception() {
            @Override public Throwable getCause() { return root; }
        };
        root = new Error(); //= in
        StringWriter text = new StringWriter();
        failure.printStackTrace(new PrintWriter(text, true));
        int seen = text.toString().length();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
