public class LocalClass {
  public static void main(String[] args) {
    int unit = args.length + 3; //= in
    int noise = 9; //= out
    class Chain {
      int sum(int n) { return n == 0 ? 0 : new Chain().sum(n - 1) + unit; } //= in`unit`
      int other() { return noise; } //= out
    }
    class Longer extends Chain {}
    java.util.function.Supplier<Chain> make = () -> new Longer();
    var result = make.get().sum(3);
    System.out.println(result); //= slice`result`
  }
}
