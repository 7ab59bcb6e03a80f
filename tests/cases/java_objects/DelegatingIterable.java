import java.util.*;
public class DelegatingIterable {
  static class Bag implements Iterable<Integer> {
    final List<Integer> items = new ArrayList<>();
    public Iterator<Integer> iterator() { return items.iterator(); } //= in
  }
  static int sum(Iterable<Integer> numbers) {
    int sum = 0;
    for (int n : numbers) sum += n;
    return sum;
  }
  public static void main(String[] args) {
    Bag bag = new Bag();
    bag.items.add(4); //= in
    var result = sum(bag);
    bag.items.add(5); //= out
    System.out.println(result); //= slice`result`
  }
}
