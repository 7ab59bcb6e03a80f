import java.util.*;
import java.util.concurrent.*;

public class OverloadSkipListSetCopy {
    public static void main(String[] args) throws Exception {
        List<Integer> source = new ArrayList<>();
        source.add(1); //= in
        Set<Integer> sorted = new ConcurrentSkipListSet<>(source);
        int seen = sorted.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
