import java.util.*;
import java.util.concurrent.*;

public class CancelledTask {
    public static void main(String[] args) throws Exception {
        int[] n = {0};
        FutureTask<Integer> t = new FutureTask<>(() -> ++n[0]);
        t.cancel(false); //= in
        t.run();
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = n[0];
        System.out.println(seen); //= slice`seen`
    }
}
