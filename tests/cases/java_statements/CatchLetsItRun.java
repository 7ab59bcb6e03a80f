public class CatchLetsItRun {
  static void load(int count) {
    if (count == 0) throw new IllegalStateException(); //= out
  }

  public static void main(String[] args) {
    try {
      load(args.length); //= out
    } catch (IllegalStateException | ArithmeticException e) { //= reach`IllegalStateException`
      System.out.println("skipped"); //= out
    }
    int status = 1;
    System.out.println(status); //= slice`status`
    try {
      load(status);
    } catch (IllegalStateException e) { //= out
    }
  }
}
