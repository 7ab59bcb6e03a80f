import java.util.*;
import java.util.concurrent.*;

public class ThrowsShutDown {
    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        pool.shutdown(); //= in
        int seen = 0;
        try { pool.execute(() -> {}); } catch (RejectedExecutionException e) { seen = 1; }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
