import java.util.*;

public class OverrideSynchronizer {
    static int seen;
    static class Gate extends java.util.concurrent.locks.AbstractQueuedSynchronizer {
        @Override protected boolean tryAcquire(int count) { seen += count; return true; }
    }

    public static void main(String[] args) throws Exception {
        new Gate().acquire(2); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
