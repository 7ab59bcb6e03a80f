import java.util.*;
import lombok.experimental.Delegate;
public class Delegates {
  interface Meter { void add(int n); int total(); }
  static class Plain implements Meter {
    private int total;
    public void add(int n) { total += n; } //= in
    public int total() { return total; } //= in
  }
  static class Wrapped implements Meter { @Delegate private final Meter inner = new Plain(); }
  static class Bag { @Delegate private final List<Integer> items = new ArrayList<>(); }
  public static void main(String[] args) {
    int spare = 1; //= out
    Meter meter = new Wrapped();
    meter.add(2); //= in
    Bag bag = new Bag();
    bag.add(3); //= in
    int got = meter.total() + bag.get(0);
    System.out.println(got + spare); //= slice`got`
  }
}
