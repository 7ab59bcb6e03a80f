import java.util.*;
import java.util.concurrent.locks.*;

public class ThrowsInterruptedLock {
    public static void main(String[] args) throws Exception {
        Lock lock = new ReentrantLock();
        Thread.currentThread().interrupt(); //= in
        int seen = 0;
        try {
            lock.lockInterruptibly();
            seen = 1;
        } catch (InterruptedException e) {
            seen = 2;
        }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
