public class OverloadedVirtuals {
  static class Base {
    int visit(String text) { return 1; } //= in
    int visit(Integer number) { return 2; } //= out
  }
  static class Derived extends Base {
    int visit(Integer number) { return 3; } //= out
  }
  public static void main(String[] args) {
    Base base = new Derived();
    var result = base.visit("a");
    System.out.println(result); //= slice`result`
  }
}
