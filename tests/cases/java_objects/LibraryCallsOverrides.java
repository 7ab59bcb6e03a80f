import java.util.*;
public class LibraryCallsOverrides {
  static class Acc implements Iterator<Integer> {
    int i, sum;
    public boolean hasNext() { return i < 3; }
    public Integer next() { sum += i; return i++; } //= in`sum`
  }
  static class Counting extends ArrayList<Integer> {
    int adds;
    public boolean add(Integer n) { adds++; return super.add(n); } //= in`adds`
  }
  public static void main(String[] args) {
    Acc acc = new Acc();
    Iterable<Integer> it = () -> acc;
    for (int x : it) {} //= in
    Counting c = new Counting();
    Collections.addAll(c, 1, 2); //= in
    acc.i = 0; //= out
    int r = acc.sum + c.adds;
    System.out.println(r); //= slice`r`
  }
}
