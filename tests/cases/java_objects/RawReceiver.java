import java.util.*;
public class RawReceiver {
  static class Holder<T> { List<String> names = new ArrayList<>(); String first(T any) { return ""; } }
  static int pick(Object any) { return 1; } //= in
  static int pick(String text) { return 2; }
  public static void main(String[] args) {
    Holder raw = new Holder<String>();
    raw.names.add("a");
    int kind = pick(raw.names.get(0));
    raw.names.add("b"); //= out
    System.out.println(kind); //= slice`kind`
  }
}
