import java.util.*;
import java.util.function.*;
import java.util.regex.*;
public class Functions {
  public static void main(String[] args) {
    int step = args.length + 1; //= in
    int unused = args.length + 2; //= out
    Function<Integer, Integer> add = n -> n + step; //= in
    Function<Integer, Integer> spare = add.andThen(n -> n * unused); //= out
    spare.apply(1); //= out
    Function<Integer, Integer> both = add.andThen(n -> n * 2); //= in
    int value = Optional.of(4).map(both).orElseGet(() -> -1); //= in
    System.out.println(value); //= slice`value`

    Map<String, Integer> counts = new HashMap<>();
    Matcher matcher = Pattern.compile("[a-z]+").matcher("to be or to"); //= in
    matcher.find(); //= in
    while (matcher.find()) counts.merge(matcher.group(), 1, Integer::sum); //= in
    Random random = new Random(7); //= in
    random.nextInt(); //= in
    int drawn = counts.get("to") + random.nextInt(10);
    random.nextInt(); //= out
    System.out.println(drawn); //= slice`drawn`
  }
}
