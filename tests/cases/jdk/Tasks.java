import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
public class Tasks {
  static int shared, noise;
  public static void main(String[] args) throws Exception {
    int base = args.length + 1; //= in
    Thread thread = new Thread(() -> {
      shared = base * 2; //= in
      noise++; //= out
    });
    thread.start(); //= in
    thread.join(); //= in
    System.out.println(shared); //= slice`shared`

    ExecutorService pool = Executors.newFixedThreadPool(2);
    AtomicInteger hits = new AtomicInteger(), misses = new AtomicInteger();
    Future<?> counting = pool.submit(() -> { hits.addAndGet(3); }); //= in
    Future<Integer> answer = pool.submit(() -> base + 40); //= in
    counting.get(); //= in
    misses.incrementAndGet(); //= out
    int chained = CompletableFuture.supplyAsync(() -> 5) //= in
        .thenApply(n -> n + base).join(); //= in
    int total = answer.get() + hits.get() + chained;
    pool.shutdown();
    System.out.println(total); //= slice`total`
  }
}
