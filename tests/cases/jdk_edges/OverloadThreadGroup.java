import java.util.*;

public class OverloadThreadGroup {
    static int seen;

    public static void main(String[] args) throws Exception {
        Thread worker = new Thread(new ThreadGroup("g"), () -> {
            seen = 4; //= in
        });
        worker.start();
        worker.join();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
