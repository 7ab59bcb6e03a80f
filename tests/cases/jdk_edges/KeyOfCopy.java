import java.util.*;

public class KeyOfCopy {
    public static void main(String[] args) throws Exception {
        Set<Integer> key = new HashSet<>();
        HashMap<Set<Integer>,Integer> m = new HashMap<>(Map.of(key, 1));
        key.add(2); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = m.get(Set.of());
        System.out.println(seen); //= slice`seen`
    }
}
