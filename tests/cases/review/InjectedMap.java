import java.util.*;
public class InjectedMap {
    @Inject private Map<String, List<Integer>> byName;
    private int clears;
    public void put(String k, int v) {
        byName.computeIfAbsent(k, x -> new ArrayList<>())
            .add(v); //= in
    }
    public void clear(String k) {
        List<Integer> l = byName.get(k);
        l.clear(); //= in
        clears++; //= out
    }
    public int first(String k) {
        return byName.get(k).get(0); //= slice
    }
}
