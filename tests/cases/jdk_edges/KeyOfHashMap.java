import java.util.*;

public class KeyOfHashMap {
    public static void main(String[] args) throws Exception {
        List<Integer> key = new ArrayList<>();
        Map<List<Integer>,Integer> m = new HashMap<>();
        m.put(key, 1);
        key.add(2); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = m.containsKey(List.of());
        System.out.println(seen); //= slice`seen`
    }
}
