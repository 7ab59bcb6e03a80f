import java.util.*;

public class KeyOwnInList {
    static class K { int id; public int hashCode() { return 0; } public boolean equals(Object o) { return o instanceof K k && k.id == id; } }
    public static void main(String[] args) throws Exception {
        K k = new K();
        Set<List<K>> s = new HashSet<>();
        s.add(List.of(k));
        k.id = 2; //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = s.contains(List.of(new K()));
        System.out.println(seen); //= slice`seen`
    }
}
