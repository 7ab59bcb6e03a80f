import java.util.*;
import java.util.regex.*;

public class PureMatcherBounds {
    public static void main(String[] args) throws Exception {
        java.util.regex.Matcher found = Pattern.compile("^b").matcher("ab").region(1, 2);
        found.useAnchoringBounds(false); //= in
        boolean seen = found.find();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
