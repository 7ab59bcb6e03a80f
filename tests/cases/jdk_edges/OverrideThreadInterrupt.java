import java.util.*;

public class OverrideThreadInterrupt {
    static int seen;

    public static void main(String[] args) throws Exception {
        Thread worker = new Thread() {
            @Override public void interrupt() { seen++; }
        };
        Runnable action = worker::interrupt;
        action.run(); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
