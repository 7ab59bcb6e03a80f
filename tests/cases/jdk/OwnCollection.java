import java.util.*;
public class OwnCollection {
  static class Counting extends HashSet<String> {
    int added;
    int unused;
    public boolean add(String item) {
      added++; //= in
      return super.add(item);
    }
  }
  static class Ring extends AbstractList<Integer> {
    final int[] slots = {3, 1, 2};
    public Integer get(int index) { return slots[index]; }
    public Integer set(int index, Integer value) {
      int old = slots[index];
      slots[index] = value; //= in
      return old;
    }
    public int size() { return slots.length; }
  }
  public static void main(String[] args) {
    Counting counting = new Counting();
    counting.unused = 1; //= out
    counting.addAll(Arrays.asList(args)); //= in
    System.out.println(counting.added); //= slice`counting.added`

    Ring ring = new Ring();
    Collections.sort(ring); //= in
    int least = ring.slots[0];
    System.out.println(least); //= slice`least`
  }
}
