import java.util.*;
import java.util.concurrent.*;

public class IfaceExecutorLambda {
    static int seen;

    public static void main(String[] args) throws Exception {
        Executor counting = task -> { seen++; task.run(); }; //= in`seen++`
        CompletableFuture.completedFuture(1).thenApplyAsync(each -> each, counting); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
