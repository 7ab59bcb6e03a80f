import java.util.*;
public class OverloadsByStaticType {
  static int f(Object o) { return 1; } //= in
  static int f(String o) { return 2; }
  static int g(long o) { return 3; } //= in
  static int g(Integer o) { return 4; } //= out`4`
  static int h(char c) { return 5; } //= in
  static int h(int c) { return 6; } //= in
  static int k(Object c) { return 7; } //= in
  static int k(int c) { return 8; } //= out`8`
  static final int ZERO = 0;
  static <T> int t(T x) { return f(x); }
  public static void main(String[] args) {
    List<? super String> l = new ArrayList<>(List.of("a"));
    char c = 'a';
    int r = f(l.get(0)) + t("a") + g(1) + h(args.length > 0 ? c : ZERO) + h(+c) + k((Integer) 1);
    System.out.println(r); //= slice`r`
  }
}
