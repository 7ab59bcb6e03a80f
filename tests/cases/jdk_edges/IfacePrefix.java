import java.util.*;

public class IfacePrefix {
    public static void main(String[] args) throws Exception {
        int[] values = {1, 2};
        Arrays.parallelPrefix(values, (a, b) -> a + b); //= in`a + b`
        int seen = values[1];
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
