import java.util.*;

public class LazySpliterator {
    public static void main(String[] args) throws Exception {
        List<Integer> list = new ArrayList<>();
        Iterator<Integer> each = Spliterators.iterator(list.spliterator());
        list.add(3); //= in
        boolean seen = each.hasNext();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
