import java.util.*;
import java.util.stream.*;
import java.util.concurrent.*;

public class KeyConcurrent {
    public static void main(String[] args) throws Exception {
        List<Integer> key = new ArrayList<>();
        Map<List<Integer>,Integer> m = Stream.of(1).collect(Collectors.toConcurrentMap(x -> key, x -> x));
        key.add(2); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = m.containsKey(List.of());
        System.out.println(seen); //= slice`seen`
    }
}
