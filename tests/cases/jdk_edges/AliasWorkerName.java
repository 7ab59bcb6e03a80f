import java.util.*;

public class AliasWorkerName {
    static String seen;

    public static void main(String[] args) throws Exception {
        Thread worker = new Thread(() -> seen = Thread.currentThread().getName());
        worker.setName("other"); //= in
        worker.start();
        worker.join();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
