import java.util.function.*;
public class ForwardThroughCaptures {
  record Pair(int left, int right) {}
  static int stored, apart;
  public static void main(String[] args) {
    int seed = args.length; //= forward`seed`
    int other = 2; //= out
    IntSupplier captured = () -> seed + 1; //= in`seed + 1`
    IntSupplier plain = () -> other + 1; //= out
    Pair pair = new Pair(captured.getAsInt(), plain.getAsInt());
    stored = pair.left(); //= in
    apart = pair.right(); //= out`apart` out`right`
    Object holder = new Object() {
      public String toString() { return "" + stored; } //= in
    };
    String text = "" + holder; //= in`text`
  }
}
