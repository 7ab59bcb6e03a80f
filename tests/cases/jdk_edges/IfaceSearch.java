import java.util.*;
import java.util.concurrent.*;

public class IfaceSearch {
    static int limit;

    public static void main(String[] args) throws Exception {
        ConcurrentHashMap<String, Integer> map = new ConcurrentHashMap<>(Map.of("a", 4));
        limit = 5; //= in
        String seen = map.search(9, (key, value) -> value > limit ? key : null);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
