import java.util.*;

public class ViewLifoQueue {
    public static void main(String[] args) throws Exception {
        Deque<Integer> deque = new ArrayDeque<>();
        Queue<Integer> queue = Collections.asLifoQueue(deque);
        queue.add(1); //= in
        int seen = deque.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
