import java.util.*;
import java.util.stream.*;
public class ForwardThroughLibrary {
  public static void main(String[] args) {
    int seed = args.length; //= forward`seed`
    List<Integer> values = new ArrayList<>(), others = new ArrayList<>();
    values.add(seed); //= in
    others.add(1); //= out
    String joined = values.stream().map(String::valueOf).collect(Collectors.joining()); //= in
    System.out.println(joined); //= in
    System.out.println(others); //= out
  }
}
