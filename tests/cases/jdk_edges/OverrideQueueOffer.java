import java.util.*;
import java.util.concurrent.*;

public class OverrideQueueOffer {
    static int seen;

    public static void main(String[] args) throws Exception {
        Queue<Integer> queue = new LinkedBlockingQueue<>() {
            @Override public boolean offer(Integer item) {
                seen++; //= in
                return super.offer(item);
            }
        };
        queue.add(1);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
