import java.util.*;
public class RecordsInCollections {
  record Group(String name, List<Integer> members) {}
  public static void main(String[] args) {
    List<Integer> members = new ArrayList<>();
    List<Group> groups = List.of(new Group("a", members)); //= in
    groups.get(0).members().add(args.length); //= in
    String text = groups.toString();
    members.add(9); //= out
    System.out.println(text); //= slice`text`

    List<Integer> wanted = new ArrayList<>();
    Set<Group> known = new HashSet<>(Set.of(new Group("b", List.of(1))));
    Group key = new Group("b", wanted);
    wanted.add(args.length); //= in
    boolean found = known.contains(key);
    System.out.println(found); //= slice`found`
  }
}
