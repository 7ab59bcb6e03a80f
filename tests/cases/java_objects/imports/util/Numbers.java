package util;
public class Numbers {
  public static class Pair {
    public int left = 1; //= in
    public int right = 2; //= out
  }
  public static int twice(int n) { return 2 * n; } //= in
  public static int half(int n) { return n / 2; } //= in
}
