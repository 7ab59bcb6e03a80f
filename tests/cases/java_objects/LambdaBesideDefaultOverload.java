import java.util.function.*;
public class LambdaBesideDefaultOverload {
  static int total;
  interface Adder extends IntConsumer, Consumer<Integer> {
    default void accept(Integer boxed) { accept(boxed + 100); } //= in`100`
  }
  public static void main(String[] args) {
    Adder adder = n -> total += n; //= in
    Consumer<Integer> general = adder;
    general.accept(1);
    Adder unused = n -> total -= n; //= out
    System.out.println(total); //= slice`total`
  }
}
