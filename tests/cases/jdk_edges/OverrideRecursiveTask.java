import java.util.*;
import java.util.concurrent.*;

public class OverrideRecursiveTask {
    static class Job extends RecursiveTask<Integer> {
        int value;
        protected Integer compute() { return value; }
    }

    public static void main(String[] args) throws Exception {
        Job job = new Job();
        job.value = 3; //= in
        int seen = new ForkJoinPool().invoke(job);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
