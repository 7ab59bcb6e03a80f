public class FailedInitialiser {
  static class Boom { static int v = fail(); static int fail() { if (flag) throw new IllegalStateException(); return 1; } }
  static boolean flag;
  public static void main(String[] args) {
    flag = args.length == 0; //= in
    int s = 0;
    try { int v = Boom.v; } catch (ExceptionInInitializerError e) { s = 1; } //= in`s = 1`
    flag = false; //= out
    System.out.println(s); //= slice`s`
  }
}
