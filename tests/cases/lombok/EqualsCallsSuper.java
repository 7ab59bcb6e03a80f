import lombok.*;
public class EqualsCallsSuper {
  @EqualsAndHashCode static class A { int a; }
  @EqualsAndHashCode(callSuper = true, onlyExplicitlyIncluded = true) static class B extends A { @EqualsAndHashCode.Include int b; int c; }
  public static void main(String[] x) {
    B p = new B(), q = new B();
    p.a = 1; //= in
    q.b = 1; //= in
    q.c = 1; //= out
    int got = p.equals(q) ? p.hashCode() : 0;
    System.out.println(got); //= slice`got`
  }
}
