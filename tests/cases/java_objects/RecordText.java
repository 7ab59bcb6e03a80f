import java.util.*;
public class RecordText {
  record R(List<Integer> items, int n) {}
  public static void main(String[] args) {
    List<Integer> l = new ArrayList<>();
    R[] rs = { new R(l, 1) };
    Object o = rs[0];
    l.add(4); //= in
    String s = "" + o;
    l.add(5); //= out
    System.out.println(s); //= slice`s`
  }
}
