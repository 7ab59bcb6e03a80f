import java.util.*;

public class ThrowsStartTwice {
    public static void main(String[] args) throws Exception {
        Thread worker = new Thread();
        worker.start(); //= in
        int seen = 0;
        try {
            worker.start();
            seen = 1;
        } catch (IllegalThreadStateException e) {
            seen = 2;
        }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
