import java.util.concurrent.*;
public class Recovery {
  static int start;
  static final ThreadLocal<int[]> LOCAL = ThreadLocal.withInitial(() -> new int[] {start}); //= in
  public static void main(String[] args) {
    int limit = args.length; //= in
    int value = CompletableFuture.supplyAsync(() -> {
      if (limit < 1) //= in
        throw new IllegalStateException("empty"); //= in
      return 1;
    }).exceptionally(failure -> failure.getMessage().length()).join(); //= in
    System.out.println(value); //= slice`value`

    start = args.length + 2; //= in
    LOCAL.get()[0]++; //= in
    int count = LOCAL.get()[0];
    LOCAL.get()[0]--; //= out
    System.out.println(count); //= slice`count`
  }
}
