public class Overloads {
  static int pick(int n) { return 1; } //= out
  static int pick(long n) { return 2; } //= in
  static int pick(Integer n) { return 3; } //= out
  static int pick(Object n) { return 4; } //= in
  static int pick(CharSequence n) { return 5; } //= in
  static int pick(char... n) { return 6; } //= in
  static int pick(double[] n) { return 7; } //= out
  public static void main(String[] args) {
    int sum = pick(1 + 2L) + pick(new int[0]) + pick("a" + 1) + pick('a', 'b');
    System.out.println(sum); //= slice`sum`
  }
}
