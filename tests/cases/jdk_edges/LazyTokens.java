import java.util.*;
import java.util.stream.*;

public class LazyTokens {
    public static void main(String[] args) throws Exception {
        Scanner words = new Scanner("a b c");
        Stream<String> tokens = words.tokens();
        tokens.findFirst(); //= in
        String seen = words.next();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
