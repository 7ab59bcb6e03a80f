import java.util.*;
import java.util.stream.*;
import java.util.function.*;

public class IfaceCollectorBody {
    static class Sum implements Collector<Integer, int[], Integer> {
        public Supplier<int[]> supplier() { return () -> new int[1]; }
        public BiConsumer<int[], Integer> accumulator() { return (total, item) -> total[0] += item * 2; } //= in`item * 2`
        public BinaryOperator<int[]> combiner() { return (a, b) -> a; }
        public Function<int[], Integer> finisher() { return total -> total[0]; }
        public Set<Characteristics> characteristics() { return Set.of(); }
    }

    public static void main(String[] args) throws Exception {
        int seen = Stream.of(1, 2).collect(new Sum());
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
