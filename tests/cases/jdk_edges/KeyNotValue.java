import java.util.*;

public class KeyNotValue {
    public static void main(String[] args) {
        List<Integer> key = new ArrayList<>();
        List<Integer> value = new ArrayList<>();
        Map<List<Integer>, List<Integer>> map = new HashMap<>();
        map.put(key, value);
        key.add(1); //= in
        value.add(2); //= out
        boolean seen = map.containsKey(List.of());
        System.out.println(seen); //= slice`seen`
    }
}
