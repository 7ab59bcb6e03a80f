public class CatchInCallee {
  static void g(int n) { if (n > 0) throw new IllegalStateException(); }
  static void h(int n) { try { g(n); } catch (IllegalStateException e) { } } //= in`IllegalStateException`
  public static void main(String[] x) {
    h(x.length);
    int r = 1;
    int spare = 1; //= out
    System.out.println(r); //= slice`r`
  }
}
