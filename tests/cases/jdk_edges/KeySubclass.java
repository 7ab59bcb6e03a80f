import java.util.*;

public class KeySubclass {
    static class Row extends ArrayList<Integer> {}
    public static void main(String[] args) throws Exception {
        Row r = new Row();
        Set<Row> s = new HashSet<>();
        s.add(r);
        r.add(1); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = s.contains(new Row());
        System.out.println(seen); //= slice`seen`
    }
}
