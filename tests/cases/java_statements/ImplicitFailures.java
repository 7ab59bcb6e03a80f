public class ImplicitFailures {
  static int f(Integer boxed, Object o) {
    try {
      switch (boxed) { default: }
      synchronized (o) {}
      return 1;
    } catch (NullPointerException e) { return 2; }
  }
  static int g(String[] a, Object v) {
    Object[] o = a;
    o[0] = v; //= in`v`
    return 1;
  }
  public static void main(String[] args) {
    Integer b = args.length > 0 ? null : Integer.valueOf(1); //= in
    Object o = args.length > 1 ? null : ""; //= in
    Object v = args.length > 1 ? "" : (Object) 1; //= in
    int r = f(b, o);
    try { r += g(new String[1], v); } catch (ArrayStoreException e) { r = 0; }
    v = null; //= out
    System.out.println(r); //= slice`r`
  }
}
