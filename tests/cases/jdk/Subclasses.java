import java.util.*;
public class Subclasses {
  static class Squares extends AbstractList<Integer> {
    int count;
    int unused;
    public Integer get(int index) {
      return index * index; //= in
    }
    public int size() {
      return count; //= in
    }
  }
  static class Recent extends LinkedHashMap<String, Integer> {
    Recent() {
      super(16, 0.75f, true); //= in
    }
    protected boolean removeEldestEntry(Map.Entry<String, Integer> eldest) {
      return size() > 2; //= in
    }
  }
  public static void main(String[] args) {
    Squares squares = new Squares();
    squares.count = args.length + 3; //= in
    squares.unused = 1; //= out
    int sum = 0;
    for (int square : squares) sum += square;
    System.out.println(sum); //= slice`sum`

    Map<String, Integer> cache = new Recent();
    cache.put("a", 1);
    cache.put("b", 2);
    cache.get("a"); //= in
    cache.put("c", 3);
    System.out.println(cache.keySet()); //= slice`cache.keySet()`
  }
}
