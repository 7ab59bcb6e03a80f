import java.util.Iterator;
public class CustomIterable {
  static class Range implements Iterable<Integer> {
    int end, unused;
    public Iterator<Integer> iterator() {
      return new Iterator<>() {
        int at = 1; //= in
        public boolean hasNext() { return at < end; } //= in
        public Integer next() { return at++; } //= in
      };
    }
  }
  public static void main(String[] args) {
    Range range = new Range();
    range.end = 4; //= in
    range.unused = 5; //= out
    Iterable<Integer> hidden = range;
    int sum = 0;
    for (int n : range) sum += n;
    for (int n : hidden) sum += n;
    System.out.println(sum); //= slice`sum`
  }
}
