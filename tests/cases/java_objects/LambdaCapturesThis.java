import java.util.function.*;
public class LambdaCapturesThis {
  int total, calls;
  IntConsumer adder(int scale) {
    return n -> {
      Runnable add = () -> total += n * scale; //= in
      calls++; //= out
      add.run(); //= in
    };
  }
  public static void main(String[] args) {
    LambdaCapturesThis sums = new LambdaCapturesThis();
    IntConsumer adder = sums.adder(3); //= in`3`
    IntConsumer idle = n -> sums.total = -1; //= out
    adder.accept(4); //= in`4`
    System.out.println(sums.total); //= slice`sums.total`
  }
}
