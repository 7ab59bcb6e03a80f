import java.util.*;

public class OverrideEldest {
    static int limit = 5;

    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> cache = new LinkedHashMap<>() {
            @Override protected boolean removeEldestEntry(Map.Entry<Integer, Integer> eldest) { return size() > limit; }
        };
        limit = 0; //= in
        cache.put(1, 1);
        int seen = cache.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
