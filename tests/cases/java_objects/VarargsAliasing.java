public class VarargsAliasing {
  static void m(Object... o) { if (o.length > 0 && o[0] instanceof int[] a) a[0] = 7; } //= in`7`
  static void n(Object... o) { o[0] = "z"; } //= in
  public static void main(String[] args) {
    int[] a = {1};
    m(a); //= in
    String[] s = {"a"};
    n(s); //= in
    String r = s[0] + a[0];
    n(s); //= out
    System.out.println(r); //= slice`r`
  }
}
