public class YieldThroughFinally {
  static int log;
  public static void main(String[] args) {
    int t = args.length;
    int v = switch (t) {
      default:
        try {
          t += 4; //= in
          yield t; //= in
        } finally {
          t = 99; //= out
          log++; //= out
        }
    };
    System.out.println(v); //= slice`v`
  }
}
