import java.util.*;
import lombok.*;
public class KeysOfASet {
  @EqualsAndHashCode(exclude = "note") static class Key {
    String id;
    List<String> parts = new ArrayList<>();
    String note;
    transient int cached;
  }
  public static void main(String[] args) {
    Key key = new Key();
    key.id = "a"; //= in
    key.parts.add("b"); //= in
    key.note = "c"; //= out
    key.cached = 1; //= out
    Set<Key> keys = new HashSet<>();
    keys.add(key);
    boolean found = keys.contains(new Key());
    System.out.println(found); //= slice`found`
  }
}
