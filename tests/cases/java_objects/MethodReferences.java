import java.util.function.*;
public class MethodReferences {
  static class Counter {
    int count;
    Counter(int start) { count = start; } //= in
    int plus(int n) { return count + n; } //= in
    int get() { return count; } //= in
    int unused() { return -1; } //= out
  }
  static int twice(int n) { return 2 * n; } //= in
  static int twice(String n) { return 0; } //= out
  public static void main(String[] args) {
    IntFunction<Counter> make = Counter::new; //= in
    Counter counter = make.apply(5); //= in`5`
    IntUnaryOperator bound = counter::plus; //= in
    ToIntFunction<Counter> unbound = Counter::get; //= in
    IntUnaryOperator plain = MethodReferences::twice; //= in
    IntFunction<int[]> array = int[]::new; //= in
    IntSupplier idle = counter::unused; //= out
    int sum = bound.applyAsInt(1) + unbound.applyAsInt(counter) + plain.applyAsInt(2);
    sum += array.apply(7).length; //= in`7`
    System.out.println(sum); //= slice`sum`
  }
}
