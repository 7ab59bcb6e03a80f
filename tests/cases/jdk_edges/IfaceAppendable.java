import java.text.*;
import java.util.*;

public class IfaceAppendable {
    static int seen;

    public static void main(String[] args) throws Exception {
        Appendable sink = new Appendable() {
            public Appendable append(CharSequence text) { seen++; return this; }
            public Appendable append(CharSequence text, int from, int to) { seen++; return this; }
            public Appendable append(char letter) { seen++; return this; }
        };
        Formatter out = new Formatter(sink);
        out.format("a"); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
