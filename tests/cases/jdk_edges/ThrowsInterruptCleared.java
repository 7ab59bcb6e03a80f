import java.util.*;

public class ThrowsInterruptCleared {
    public static void main(String[] args) throws Exception {
        Thread.currentThread().interrupt();
        try { Thread.sleep(1); } catch (InterruptedException e) {} //= in`Thread.sleep(1)`
        boolean seen = Thread.interrupted();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
