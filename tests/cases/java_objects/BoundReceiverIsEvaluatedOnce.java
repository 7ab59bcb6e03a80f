import java.util.function.*;
public class BoundReceiverIsEvaluatedOnce {
  static String text = "a"; //= in
  static int apply(IntSupplier size, int ignored) { return size.getAsInt(); }
  static int change() {
    text = "later"; //= out
    return 0;
  }
  public static void main(String[] args) {
    int size = apply(text::length, change());
    System.out.println(size); //= slice`size`
  }
}
