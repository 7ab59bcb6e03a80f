import java.util.*;
public class Iterators {
  static class Bag implements Iterable<Integer> {
    final List<Integer> held = new ArrayList<>();
    public Iterator<Integer> iterator() {
      return held.iterator(); //= in
    }
  }
  public static void main(String[] args) {
    List<Integer> list = new ArrayList<>(List.of(1, 2, 3, 4));
    Iterator<Integer> idle = list.iterator(); //= out
    idle.next(); //= out
    Iterator<Integer> remover = list.iterator();
    remover.next(); //= in
    remover.remove(); //= in
    Iterator<Integer> reader = list.iterator();
    reader.next(); //= in
    int second = reader.next(); //= in
    System.out.println(second); //= slice`second`

    Bag bag = new Bag();
    bag.held.add(args.length + 3); //= in
    Iterable<Integer> hidden = bag;
    int sum = 0;
    for (int item : hidden) sum += item; //= in
    System.out.println(sum); //= slice`sum`
  }
}
