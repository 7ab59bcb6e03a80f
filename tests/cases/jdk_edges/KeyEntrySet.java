import java.util.*;

public class KeyEntrySet {
    public static void main(String[] args) throws Exception {
        List<Integer> v = new ArrayList<>();
        Map<Integer,List<Integer>> m = new HashMap<>();
        m.put(1, v);
        v.add(2); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = m.entrySet().contains(Map.entry(1, List.of()));
        System.out.println(seen); //= slice`seen`
    }
}
