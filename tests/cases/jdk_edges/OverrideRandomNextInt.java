import java.util.*;

public class OverrideRandomNextInt {
    public static void main(String[] args) throws Exception {
        Random fixed = new Random(1) {
            @Override public int nextInt(int bound) {
                return bound - 1; //= in`bound - 1`
            }
        };
        List<Integer> list = new ArrayList<>(List.of(1, 2, 3));
        Collections.shuffle(list, fixed);
        int seen = list.get(0);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
