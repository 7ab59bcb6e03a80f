public class ExceptionCarriesValue {
  static class Stop extends RuntimeException {
    int code, hint;
  }
  static void fail(int n) {
    Stop stop = new Stop();
    stop.code = n + 1; //= in
    stop.hint = n + 2; //= out
    throw stop; //= in
  }
  public static void main(String[] args) {
    int code = 0;
    try {
      fail(args.length); //= in
    } catch (Stop stop) {
      code = stop.code; //= in
    }
    System.out.println(code); //= slice`code`
  }
}
