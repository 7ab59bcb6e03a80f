public class ConstructorChain {
  static class Base {
    int size, mark;
    Base(int size, int mark) {
      this.size = size; //= in
      this.mark = mark; //= out
    }
  }
  static class Derived extends Base {
    Derived() { this(4); } //= in`4`
    Derived(int n) { super(n * 2, n + 100); } //= in`n * 2` out`100`
  }
  public static void main(String[] args) {
    System.out.println(new Derived().size); //= slice`new Derived().size`
  }
}
