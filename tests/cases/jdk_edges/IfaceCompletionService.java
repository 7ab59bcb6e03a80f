import java.util.*;
import java.util.concurrent.*;

public class IfaceCompletionService {
    static int value;

    public static void main(String[] args) throws Exception {
        CompletionService<Integer> jobs = new ExecutorCompletionService<>(Runnable::run);
        value = 3; //= in
        jobs.submit(() -> value); //= in
        int seen = jobs.take().get();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
