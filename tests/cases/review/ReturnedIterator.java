import java.util.*;
public class ReturnedIterator implements Iterable<String> {
    private final List<String> l = new ArrayList<>();
    private int removed;
    public Iterator<String> iterator() {
        Iterator<String> it = l.iterator();
        return new Iterator<>() {
            public boolean hasNext() { return it.hasNext(); }
            public String next() { return it.next(); }
            public void remove() {
                it.remove(); //= in
                removed++; //= out
            }
        };
    }
    public int n() {
        return l.size(); //= slice
    }
}
