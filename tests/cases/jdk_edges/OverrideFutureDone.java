import java.util.*;
import java.util.concurrent.*;

public class OverrideFutureDone {
    static int seen;

    public static void main(String[] args) throws Exception {
        FutureTask<Integer> task = new FutureTask<>(() -> 1) {
            @Override protected void done() {
                seen = 1;
            }
        };
        task.run(); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
