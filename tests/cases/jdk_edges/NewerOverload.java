import java.util.*;

public class NewerOverload {
    public static void main(String[] args) throws Exception {
        List<String> source = new ArrayList<>();
        source.add("a"); //= in
        // No JDK has this constructor yet.
        int seen = new StringJoiner(source).length();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
