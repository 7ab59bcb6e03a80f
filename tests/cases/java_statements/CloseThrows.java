public class CloseThrows {
  static class E extends Exception {
    int code;
    E(int code) { super("c" + code); this.code = code; } //= in`"c"` out`this.code = code`
  }
  static class W implements AutoCloseable {
    boolean bad;
    public void close() throws E { if (bad) throw new E(3); } //= in`3`
  }
  public static void main(String[] args) {
    String m = "";
    try (W w = new W()) {
      w.bad = args.length == 0; //= in
    } catch (Exception e) {
      m = e.getMessage(); //= in
    }
    System.out.println(m); //= slice`m`
  }
}
