import java.util.*;
import java.util.concurrent.*;

public class IfaceInvokeAllTimed {
    static int value;

    public static void main(String[] args) throws Exception {
        List<Callable<Integer>> jobs = List.of(() -> value);
        value = 3; //= in
        ExecutorService pool = Executors.newSingleThreadExecutor();
        int seen = pool.invokeAll(jobs, 9, TimeUnit.SECONDS).get(0).get();
        pool.shutdown();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
