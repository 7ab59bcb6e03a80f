public class TypedCatch {
  static class Low extends Exception {}
  static class High extends Exception {}
  static class Other extends RuntimeException {}
  static void check(int n) throws Low, High {
    if (n < 1) throw new Low(); //= in
    if (n > 3) throw new High(); //= in
  }
  public static void main(String[] args) {
    int state = 0, noise = 0;
    try {
      check(args.length); //= in
    } catch (Low | High e) {
      state = 1; //= in
    } catch (Other e) {
      noise = 2; //= out
    }
    System.out.println(state); //= slice`state`
  }
}
