import java.util.*;
import java.util.stream.*;

public class PureParallel {
    public static void main(String[] args) throws Exception {
        Stream<Integer> numbers = Stream.of(1, 2);
        numbers.parallel(); //= in
        boolean seen = numbers.isParallel();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
