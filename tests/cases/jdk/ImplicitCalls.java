import java.util.*;
public class ImplicitCalls {
  static class Key {
    int id, label, unused;
    public boolean equals(Object other) {
      return id == ((Key) other).id; //= in
    }
    public int hashCode() {
      return id % 2; //= in
    }
    public String toString() {
      return "k" + label; //= in
    }
  }
  public static void main(String[] args) {
    Key a = new Key(), b = new Key();
    a.id = args.length + 2; //= in
    a.unused = 1; //= out
    Set<Key> keys = new HashSet<>();
    keys.add(a); //= in
    System.out.println(keys.contains(b)); //= slice`keys.contains(b)`

    Map<String, List<Optional<Key>>> nested = new HashMap<>();
    nested.computeIfAbsent("x", name -> new ArrayList<>()).add(Optional.of(b)); //= in
    b.label = 7; //= in
    String text = "" + nested;
    b.label = 8; //= out
    System.out.println(text); //= slice`text`
  }
}
