import java.util.*;

public class KeyOfTree {
    public static void main(String[] args) throws Exception {
        Date d = new Date(5);
        TreeMap<Date,Integer> s = new TreeMap<>();
        s.put(d, 1);
        d.setTime(50); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = s.containsKey(new Date(5));
        System.out.println(seen); //= slice`seen`
    }
}
