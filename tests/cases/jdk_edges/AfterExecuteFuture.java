import java.util.*;
import java.util.concurrent.*;

public class AfterExecuteFuture {
    static int failures;
    public static void main(String[] args) throws Exception {
        ThreadPoolExecutor p = new ScheduledThreadPoolExecutor(1) { protected void afterExecute(Runnable r, Throwable t) { try { ((Future<?>) r).get(); } catch (Exception e) { failures++; } } };
        p.execute(() -> {
            throw new IllegalStateException(); //= in
        }); p.close();
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = failures;
        System.out.println(seen); //= slice`seen`
    }
}
