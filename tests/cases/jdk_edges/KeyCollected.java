import java.util.*;
import java.util.stream.*;

public class KeyCollected {
    public static void main(String[] args) throws Exception {
        List<Integer> key = new ArrayList<>();
        Set<List<Integer>> s = Stream.of(key).collect(Collectors.toSet());
        key.add(2); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = s.contains(List.of());
        System.out.println(seen); //= slice`seen`
    }
}
