import java.util.function.*;
public class Visitor {
  static int depth;
  interface V<R> { R a(int n); R b(String s); }
  interface N { <R> R accept(V<R> v); }
  record A(int n) implements N { public <R> R accept(V<R> v) { return v.a(n); } }
  public static void main(String[] args) {
    N n = new A(4); //= in`4`
    int r = n.accept(new V<Integer>() {
      public Integer a(int k) { return k + 1; } //= in
      public Integer b(String s) { return 0; } //= out
    });
    System.out.println(r); //= slice`r`
  }
}
