public class FinallyKeepsItsScope {
  static int size = 3; //= in
  static int seen;
  static void work() {
    try {
      int size = 9; //= out
      return;
    } finally {
      seen = size; //= in
    }
  }
  public static void main(String[] args) {
    work();
    System.out.println(seen); //= slice`seen`
  }
}
