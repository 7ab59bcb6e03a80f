public class DefaultMethods {
  interface Left { default int side() { return 1; } } //= in
  interface Right { default int side() { return 2; } } //= out
  static class Both implements Left, Right {
    public int side() { return Left.super.side() + 10; } //= in
  }
  public static void main(String[] args) {
    Right right = new Both();
    var result = right.side();
    System.out.println(result); //= slice`result`
  }
}
