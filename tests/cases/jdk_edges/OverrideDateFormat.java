import java.nio.*;
import java.text.*;
import java.util.*;

public class OverrideDateFormat {
    static String word;

    public static void main(String[] args) throws Exception {
        DateFormat format = new SimpleDateFormat() {
            @Override public StringBuffer format(Date time, StringBuffer target, FieldPosition place) { return target.append(word); }
        };
        word = "a"; //= in
        String seen = format.format(new Date(0));
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
