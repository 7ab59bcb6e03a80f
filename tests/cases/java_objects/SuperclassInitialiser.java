public class SuperclassInitialiser {
  static class Base { static int v = 1; static { log += 1; } } //= in`log` out`v = 1`
  static class Sub extends Base { static void go() {} }
  static int log;
  public static void main(String[] args) {
    log = 5; //= in
    Runnable r = Sub::go; //= in
    r.run(); //= in
    System.out.println(log); //= slice`log`
  }
}
