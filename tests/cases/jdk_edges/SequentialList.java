import java.util.*;

public class SequentialList {
    static LinkedList<Integer> data = new LinkedList<>();
    static class View extends AbstractSequentialList<Integer> { public int size() { return data.size(); } public ListIterator<Integer> listIterator(int i) { return data.listIterator(i); } }
    public static void main(String[] args) throws Exception {
        new View().add(3); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = data.size();
        System.out.println(seen); //= slice`seen`
    }
}
