import java.util.*;
import java.util.stream.*;

public class ThrowsStreamTwice {
    public static void main(String[] args) throws Exception {
        Stream<Integer> numbers = Stream.of(1);
        numbers.count(); //= in
        int seen = 0;
        try { numbers.count(); } catch (IllegalStateException e) { seen = 1; }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
