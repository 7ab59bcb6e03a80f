import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IfaceSpliterator {
    static int value;

    public static void main(String[] args) throws Exception {
        Spliterator<Integer> source = new Spliterators.AbstractSpliterator<>(1, 0) {
            public boolean tryAdvance(Consumer<? super Integer> action) {
                action.accept(value);
                return true;
            }
        };
        value = 4; //= in
        int seen = StreamSupport.stream(source, false).findFirst().get();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
