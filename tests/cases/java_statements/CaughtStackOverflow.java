public class CaughtStackOverflow {
  static void descend() { descend(); } //= in`descend();`
  public static void main(String[] args) {
    int overflowed = 0;
    try {
      descend(); //= in
    } catch (StackOverflowError e) {
      overflowed = 1; //= in
      int other = args.length; //= out
    }
    System.out.println(overflowed); //= slice`overflowed`
  }
}
