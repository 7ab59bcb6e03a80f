import java.util.function.*;
public class CapturedThroughLayers {
  int field = 2; //= in
  int spare = 3; //= out
  IntSupplier make(int wanted, int ignored) {
    Supplier<IntSupplier> outer = () -> new IntSupplier() {
      class Inner {
        int get() { return ((IntSupplier) () -> wanted + field).getAsInt(); } //= in
      }
      public int getAsInt() { return new Inner().get(); }
      public String toString() { return "" + ignored + spare; } //= out
    };
    return outer.get();
  }
  public static void main(String[] args) {
    int seen = new CapturedThroughLayers().make(10, 20).getAsInt(); //= in`10` out`20`
    System.out.println(seen); //= slice`seen`
  }
}
