public class EnumWithBodies {
  enum Step {
    UP(2) { //= in`2`
      int apply(int n) { return n + size; } //= in
    },
    DOWN(3) {
      int apply(int n) { return n - size; } //= out
    };
    final int size;
    Step(int size) { this.size = size; } //= in
    abstract int apply(int n);
  }
  public static void main(String[] args) {
    var result = Step.UP.apply(args.length);
    System.out.println(result); //= slice`result`
  }
}
