import java.util.*;
import java.util.concurrent.*;

public class IfaceDelayed {
    static class Job implements Delayed {
        long wait = 99;
        public long getDelay(TimeUnit unit) { return wait; }
        public int compareTo(Delayed other) { return 0; }
    }

    public static void main(String[] args) throws Exception {
        Job job = new Job();
        Queue<Job> jobs = new DelayQueue<>();
        jobs.add(job);
        job.wait = 0; //= in
        boolean seen = jobs.poll() == null;
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
