import java.util.*;

public class IfaceToArray {
    static int value;

    public static void main(String[] args) throws Exception {
        Collection<Integer> source = new AbstractCollection<>() {
            public Iterator<Integer> iterator() { return Collections.emptyIterator(); }
            public int size() { return 1; }
            @Override public Object[] toArray() { return new Object[] {value}; }
        };
        value = 3; //= in
        int seen = new ArrayList<>(source).get(0);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
