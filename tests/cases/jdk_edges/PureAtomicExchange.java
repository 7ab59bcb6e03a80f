import java.util.*;
import java.util.concurrent.atomic.*;

public class PureAtomicExchange {
    public static void main(String[] args) throws Exception {
        AtomicInteger count = new AtomicInteger();
        count.compareAndExchange(0, 4); //= in
        int seen = count.get();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
