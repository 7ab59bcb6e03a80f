import java.util.*;
import java.util.concurrent.*;

public class OverrideAfterExecute {
    static int seen;

    public static void main(String[] args) throws Exception {
        ExecutorService pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
            @Override protected void afterExecute(Runnable task, Throwable failure) { seen++; }
        };
        pool.execute(() -> {}); //= in
        pool.shutdown();
        pool.awaitTermination(9, TimeUnit.SECONDS);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
