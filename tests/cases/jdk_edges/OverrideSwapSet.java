import java.util.*;

public class OverrideSwapSet {
    static int seen;

    public static void main(String[] args) throws Exception {
        List<Integer> list = new ArrayList<>(List.of(1, 2)) {
            @Override public Integer set(int at, Integer item) {
                seen++; //= in
                return super.set(at, item);
            }
        };
        Collections.swap(list, 0, 1);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
