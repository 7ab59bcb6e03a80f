import java.util.*;
public class TextOfElements {
  static abstract class A { abstract int f(); public String toString() { return "" + f(); } }
  static class B extends A { int v; int f() { return v; } }
  enum Op { X { public String toString() { return "x" + count; } } }
  static int count;
  public static void main(String[] args) {
    B b = new B();
    b.v = 3; //= in
    count = 2; //= in
    List<Object> l = new ArrayList<>(List.of(b, Op.X));
    String s = "";
    s += l;
    b.v = 4; //= out
    System.out.println(s); //= slice`s`
  }
}
