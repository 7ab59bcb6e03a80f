import java.util.*;
import java.util.regex.*;

public class IfaceCharSequenceRegex {
    static class Letters implements CharSequence {
        char letter = 'a';
        public int length() { return 1; }
        public char charAt(int at) { return letter; }
        public CharSequence subSequence(int from, int to) { return this; }
    }

    public static void main(String[] args) throws Exception {
        Letters text = new Letters();
        text.letter = '7'; //= in
        boolean seen = Pattern.compile("7").matcher(text).find();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
