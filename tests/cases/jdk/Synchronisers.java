import java.util.concurrent.*;
public class Synchronisers {
  static int result;
  public static void main(String[] args) {
    CountDownLatch done = new CountDownLatch(1); //= in
    new Thread() {
      public void run() {
        result = args.length + 1; //= in
        done.countDown(); //= in
      }
    }.start();
    try {
      done.await(); //= in
    } catch (InterruptedException e) {
      System.out.println("interrupted"); //= out
    }
    System.out.println(result); //= slice`result`
  }
}
