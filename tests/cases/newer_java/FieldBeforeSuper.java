public class FieldBeforeSuper {
  static class B { int got; B() { got = peek(); } int peek() { return 0; } }
  static class S extends B {
    int x;
    S(int v) {
      x = v + 1; //= in
      super();
    }
    int peek() { return x; }
  }
  static void main() {
    int r = new S(2).got;
    long big = 5L; //= in
    if (big instanceof int i) r += i; //= in
    r += switch (big) { case 5L -> 1; case long l when l > 2 -> 2; default -> 0; };
    int spare = 1; //= out
    IO.println(r); //= slice`r`
  }
}
