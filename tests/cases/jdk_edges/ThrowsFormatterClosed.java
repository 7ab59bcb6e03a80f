import java.text.*;
import java.util.*;

public class ThrowsFormatterClosed {
    public static void main(String[] args) throws Exception {
        Formatter out = new Formatter();
        out.close(); //= in
        int seen = 0;
        try { out.format("a"); } catch (FormatterClosedException e) { seen = 1; }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
