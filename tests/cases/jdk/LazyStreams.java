import java.util.*;
import java.util.stream.*;
public class LazyStreams {
  static int factor, seen, taken, noise;
  public static void main(String[] args) {
    List<Integer> source = new ArrayList<>();
    Stream<Integer> scaled = source.stream().map(n -> {
      noise++; //= out
      return n * factor; //= in
    });
    source.add(args.length + 2); //= in
    factor = 3; //= in
    int sum = scaled.reduce(0, Integer::sum); //= in
    factor = 4; //= out
    source.add(8); //= out
    System.out.println(sum); //= slice`sum`

    int limit = args.length + 2; //= in
    IntStream.range(0, 9).peek(n -> seen++) //= in
        .filter(n -> taken < 5) //= in
        .limit(limit) //= in
        .forEach(n -> taken++); //= in
    System.out.println(seen); //= slice`seen`
  }
}
