import java.util.*;
import java.util.stream.*;

public class StreamOnClose {
    static int seen;

    public static void main(String[] args) throws Exception {
        Stream<Integer> numbers = Stream.of(1).onClose(() -> seen++);
        numbers.close(); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
