import java.util.*;

public class KeyOfHashSet {
    public static void main(String[] args) throws Exception {
        List<Integer> key = new ArrayList<>(List.of(1));
        Set<List<Integer>> s = new HashSet<>();
        s.add(key);
        key.add(2); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = s.contains(List.of(1));
        System.out.println(seen); //= slice`seen`
    }
}
