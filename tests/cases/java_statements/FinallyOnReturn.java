public class FinallyOnReturn {
  static int closed, opened;
  static int work(int n) {
    opened++; //= out
    try {
      if (n > 0) return 1;
      n = 5;
    } finally {
      closed += n; //= in
    }
    return 2; //= out
  }
  public static void main(String[] args) {
    work(args.length); //= in
    System.out.println(closed); //= slice`closed`
  }
}
