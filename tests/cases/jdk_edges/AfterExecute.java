import java.util.*;
import java.util.concurrent.*;

public class AfterExecute {
    static int failures;
    public static void main(String[] args) throws Exception {
        ThreadPoolExecutor p = new ThreadPoolExecutor(1,1,0,TimeUnit.SECONDS,new LinkedBlockingQueue<>()) { protected void afterExecute(Runnable r, Throwable t) { if (t != null) failures++; } };
        p.execute(() -> {
            throw new IllegalStateException(); //= in
        }); p.close();
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = failures;
        System.out.println(seen); //= slice`seen`
    }
}
