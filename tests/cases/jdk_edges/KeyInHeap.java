import java.util.*;

public class KeyInHeap {
    public static void main(String[] args) throws Exception {
        Date a = new Date(1), b = new Date(2);
        Queue<Date> q = new PriorityQueue<>();
        q.add(a);
        a.setTime(5); //= in
        q.add(b);
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = q.peek() == a;
        System.out.println(seen); //= slice`seen`
    }
}
