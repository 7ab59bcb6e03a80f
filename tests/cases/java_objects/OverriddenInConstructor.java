public class OverriddenInConstructor {
  static class A { int x = 1; A() { init(); } void init() {} } //= out`1`
  static class B extends A { int y; int z = 5; void init() { y = 9; z = 7; } } //= in`9` in`5`
  public static void main(String[] args) {
    B b = new B();
    int r = b.y + b.z;
    System.out.println(r); //= slice`r`
  }
}
