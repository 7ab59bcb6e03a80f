import java.util.*;
import java.util.stream.*;
import java.util.function.*;

public class IfaceCollector {
    static int step = 1;
    static class Sum implements Collector<Integer, int[], Integer> {
        public Supplier<int[]> supplier() { return () -> new int[1]; }
        public BiConsumer<int[], Integer> accumulator() { return (total, item) -> total[0] += item * step; }
        public BinaryOperator<int[]> combiner() { return (a, b) -> a; }
        public Function<int[], Integer> finisher() { return total -> total[0]; }
        public Set<Characteristics> characteristics() { return Set.of(); }
    }

    public static void main(String[] args) throws Exception {
        step = 5; //= in
        int seen = Stream.of(1, 2).collect(new Sum());
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
