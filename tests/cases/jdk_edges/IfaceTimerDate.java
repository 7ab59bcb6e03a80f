import java.util.*;
import java.util.concurrent.*;

public class IfaceTimerDate {
    static volatile int seen;

    public static void main(String[] args) throws Exception {
        CountDownLatch done = new CountDownLatch(1);
        new Timer(true).schedule(new TimerTask() { //= in`schedule`
            public void run() { seen = 4; done.countDown(); } //= in`seen = 4`
        }, new Date());
        done.await();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
