import java.util.*;
import java.util.stream.*;

public class FlatMapCloses {
    public static void main(String[] args) throws Exception {
        int[] closed = {0};
        Stream<Integer> inner = Stream.of(1).onClose(() -> closed[0]++);
        Stream.of(0).flatMap(x -> inner).toList(); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = closed[0];
        System.out.println(seen); //= slice`seen`
    }
}
