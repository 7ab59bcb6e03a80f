import java.util.*;
import java.util.concurrent.*;

public class AsyncEither {
    static int value;

    public static void main(String[] args) throws Exception {
        CompletableFuture<Integer> first = new CompletableFuture<>();
        CompletableFuture<Integer> next = first.applyToEither(new CompletableFuture<>(), each -> each + value);
        value = 2; //= in
        first.complete(1); //= in
        int seen = next.join();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
