import java.util.function.IntUnaryOperator;
public class StackOverflowThroughOtherCalls {
  static IntUnaryOperator again;
  static int ping(int n) { return n == 0 ? 0 : pong(n); }
  static int pong(int n) { return ping(n) + 1; }
  static int spaced(int n) { return n == 0 ? 0 : spaced (n) + 1; }
  static class Chain {
    Chain(int n) { if (n != 0) new Chain(n); }
  }
  static void mutual(int n) { ping(n); } //= in`ping(n)`
  static void space(int n) { spaced(n); } //= in`spaced(n)`
  static void chain(int n) { new Chain(n); } //= in`new Chain(n)`
  static void lambda(int n) { again.applyAsInt(n); } //= in`applyAsInt(n)`
  static void all(int n) {
    mutual(n & 1); //= in
    space(n & 2); //= in
    chain(n & 4); //= in
    lambda(n & 8); //= in
  }
  public static void main(String[] args) {
    again = n -> n == 0 ? 0 : again.applyAsInt(n) + 1; //= in`n == 0`
    int overflowed = 0;
    try {
      all(args.length);
    } catch (StackOverflowError e) {
      overflowed = 1; //= in
      int other = args.length; //= out
    }
    System.out.println(overflowed); //= slice`overflowed`
  }
}
