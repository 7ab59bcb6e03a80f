public class CaughtDivision {
  static int ratio(int a, int b) { return a / b; } //= in`b`
  public static void main(String[] args) {
    int divisor = args.length; //= in
    int failed = 0;
    try {
      ratio(6, divisor); //= in`divisor`
    } catch (ArithmeticException e) {
      failed = 1; //= in
    }
    divisor = 2; //= out
    System.out.println(failed); //= slice`failed`
  }
}
