import lombok.*;
import lombok.experimental.*;
import lombok.extern.java.Log;
@Log
public class Utilities {
  @UtilityClass static class Counter {
    int total = 1; //= in
    int calls = 0; //= out
    @Synchronized void add(int n) {
      total += n; //= in
      calls++; //= out
    }
  }
  @StandardException static class Refusal extends Exception {}
  @SneakyThrows static void refuse(int n) {
    if (n > 1) throw new Refusal("too many"); //= in`n > 1`
  }
  public static void main(String[] args) {
    log.info("start"); //= out
    try {
      refuse(args.length); //= in
    } catch (Exception e) {
      Counter.add(2); //= in
    }
    System.out.println(Counter.total); //= slice`Counter.total`
  }
}
