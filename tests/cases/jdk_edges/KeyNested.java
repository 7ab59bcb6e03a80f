import java.util.*;

public class KeyNested {
    public static void main(String[] args) throws Exception {
        List<Integer> inner = new ArrayList<>();
        Set<Object> s = new HashSet<>();
        s.add(List.of(inner));
        inner.add(2); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = s.contains(List.of(List.of()));
        System.out.println(seen); //= slice`seen`
    }
}
