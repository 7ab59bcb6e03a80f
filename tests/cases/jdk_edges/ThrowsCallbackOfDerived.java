import java.util.*;

public class ThrowsCallbackOfDerived {
    static int limit;

    public static void main(String[] args) throws Exception {
        int[] values = {1, 2};
        limit = 1; //= in
        int seen = 0;
        try {
            Arrays.parallelSetAll(values, at -> { if (at >= limit) throw new ArithmeticException(); return at; });
        } catch (ArithmeticException e) { seen = 1; }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
