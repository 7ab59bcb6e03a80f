public class ContinueInFinally {
  static int f(int n) {
    int r = 0;
    for (int i = 0; i < 3; i++) {
      try {
        try {
          if (i == n) throw new IllegalStateException(); //= in
          r += 1; //= in
        } finally {
          if (i == 1) continue; //= in
        }
        r += 10; //= in
      } catch (IllegalStateException e) {
        r += 100; //= in
      }
    }
    n = r; //= out
    return r;
  }
  public static void main(String[] args) {
    int r = f(args.length);
    System.out.println(r); //= slice`r`
  }
}
