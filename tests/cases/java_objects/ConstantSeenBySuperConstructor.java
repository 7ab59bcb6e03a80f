public class ConstantSeenBySuperConstructor {
  static abstract class Base {
    int seen = size(); //= in
    abstract int size();
  }
  static class Derived extends Base {
    final int size = 7; //= in
    final int weight = 8; //= out
    int size() { return size; } //= in
  }
  public static void main(String[] args) {
    System.out.println(new Derived().seen); //= slice`new Derived().seen`
  }
}
