import java.util.*;
import java.util.concurrent.*;

public class OverloadQueueCopy {
    public static void main(String[] args) throws Exception {
        List<Integer> source = new ArrayList<>();
        source.add(1); //= in
        Queue<Integer> queue = new LinkedBlockingQueue<>(source);
        int seen = queue.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
