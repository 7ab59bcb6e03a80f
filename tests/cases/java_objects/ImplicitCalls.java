import java.util.*;
public class ImplicitCalls {
  static class Key implements Comparable<Key> {
    int id, rank, note;
    public boolean equals(Object other) { return ((Key) other).id == id; } //= in
    public int hashCode() { return id; } //= in
    public int compareTo(Key other) { return rank - other.rank; } //= in
  }
  public static void main(String[] args) {
    Key a = new Key(), b = new Key();
    a.id = 1; //= in
    b.rank = 2; //= in
    b.note = 3; //= out
    Set<Key> hashed = new HashSet<>(), sorted = new TreeSet<>();
    hashed.add(a);
    sorted.add(a);
    boolean known = hashed.contains(b) || sorted.contains(b);
    System.out.println(known); //= slice`known`
  }
}
