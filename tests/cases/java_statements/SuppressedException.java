public class SuppressedException {
  static class W implements AutoCloseable {
    int code;
    public void close() { throw new IllegalStateException("close" + code); } //= in
  }
  public static void main(String[] args) {
    String m = "";
    int n = 0; //= out
    try (W w = new W()) {
      w.code = 4; //= in
      throw new IllegalArgumentException("body"); //= in`"body"`
    } catch (IllegalArgumentException e) {
      m = e.getMessage() + e.getSuppressed()[0].getMessage(); //= in
    }
    System.out.println(m); //= slice`m`
  }
}
