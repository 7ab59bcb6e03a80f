import java.util.*;
import java.util.concurrent.*;

public class AliasPoolQueue {
    public static void main(String[] args) throws Exception {
        BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>();
        ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, waiting);
        CountDownLatch gate = new CountDownLatch(1);
        pool.submit(() -> { gate.await(); return 0; });
        pool.execute(() -> {}); //= in
        int seen = waiting.size();
        gate.countDown();
        pool.shutdown();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
