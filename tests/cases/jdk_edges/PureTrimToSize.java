import java.util.*;

public class PureTrimToSize {
    public static void main(String[] args) throws Exception {
        ArrayList<Integer> all = new ArrayList<>(List.of(1, 2));
        Iterator<Integer> each = all.iterator();
        all.trimToSize(); //= in
        int seen;
        try { seen = each.next(); } catch (ConcurrentModificationException e) { seen = -1; }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
