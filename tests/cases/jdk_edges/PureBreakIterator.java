import java.text.*;
import java.util.*;

public class PureBreakIterator {
    public static void main(String[] args) throws Exception {
        BreakIterator words = BreakIterator.getWordInstance();
        words.setText("ab cd");
        words.next(); //= in
        int seen = words.current();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
