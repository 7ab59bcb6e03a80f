package other;
public class Numbers {
  public static int twice(int n) { return n + n; } //= out
  public static int half(int n) { return n >> 1; } //= in
}
