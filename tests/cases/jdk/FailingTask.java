import java.util.concurrent.*;
public class FailingTask {
  static void work(int divisor) {
    int ignored = 1 / divisor; //= in
  }
  public static void main(String[] args) throws InterruptedException {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    int divisor = args.length; //= in
    Future<?> failing = pool.submit(() -> work(divisor)); //= in
    int state = 0;
    try {
      failing.get(); //= in
    } catch (ExecutionException e) {
      state = 1;
    }
    pool.shutdown(); //= out
    System.out.println(state); //= slice`state`
  }
}
