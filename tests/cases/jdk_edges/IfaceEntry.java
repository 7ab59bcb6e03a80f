import java.util.*;

public class IfaceEntry {
    static int value;

    public static void main(String[] args) throws Exception {
        Map<String, Integer> source = new AbstractMap<>() {
            public Set<Map.Entry<String, Integer>> entrySet() { return Set.of(Map.entry("a", value)); }
        };
        value = 3; //= in
        int seen = new TreeMap<>(source).get("a");
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
