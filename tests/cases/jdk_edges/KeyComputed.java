import java.util.*;

public class KeyComputed {
    public static void main(String[] args) throws Exception {
        List<Integer> key = new ArrayList<>();
        Map<List<Integer>,Integer> m = new HashMap<>();
        m.merge(key, 1, Integer::sum);
        key.add(2); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = m.getOrDefault(List.of(), 0);
        System.out.println(seen); //= slice`seen`
    }
}
