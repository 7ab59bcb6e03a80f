import java.util.*;
import java.util.concurrent.atomic.*;

public class IfaceAccumulator {
    static int factor;

    public static void main(String[] args) throws Exception {
        LongAccumulator total = new LongAccumulator((sum, item) -> sum + item * factor, 0);
        factor = 2; //= in
        total.accumulate(3); //= in
        long seen = total.longValue();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
