import java.util.*;
public class DoubleBraces {
  public static void main(String[] args) {
    int n = args.length + 1; //= in
    List<Integer> l = new ArrayList<>() {{ add(n); }}; //= in
    Comparator<Integer> c = new Comparator<>() { public int compare(Integer a, Integer b) { return b - a; } }; //= in
    l.add(0);
    l.sort(c.reversed()); //= in
    Iterable<Integer> it = l::iterator; //= in
    int r = 0;
    for (int x : it) r = r * 10 + x;
    l.add(7); //= out
    System.out.println(r); //= slice`r`
  }
}
