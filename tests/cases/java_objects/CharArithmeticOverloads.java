public class CharArithmeticOverloads {
  static int pick(char c) { return 1; } //= in
  static int pick(int n) { return 2; } //= in
  static int pick(long n) { return 3; } //= in
  static int pick(float n) { return 4; } //= in
  static int pick(double n) { return 5; } //= in
  static int pick(short n) { return 6; } //= in
  static int pick(boolean flag) { return 7; } //= out
  public static void main(String[] args) {
    char c = 'a';
    byte b = 1;
    int sum = pick(c++) + pick(c + b) + pick(1L << b) + pick(0x1p3f) + pick(0x1.0p3) + pick(b += 2);
    System.out.println(sum); //= slice`sum`
  }
}
