import java.util.*;

public class OverrideDefaultMethod {
    static int seen;

    public static void main(String[] args) throws Exception {
        Map<String, Integer> map = new TreeMap<>() {
            @Override public boolean containsKey(Object key) { seen++; return false; }
        };
        map.getOrDefault("a", 1); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
