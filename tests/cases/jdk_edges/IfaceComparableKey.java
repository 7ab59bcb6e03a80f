import java.util.*;
import java.util.concurrent.*;

public class IfaceComparableKey {
    static class Rank implements Comparable<Rank> {
        int value;
        public int compareTo(Rank other) { return value - other.value; }
    }

    public static void main(String[] args) throws Exception {
        Rank low = new Rank(), high = new Rank();
        high.value = -1; //= in
        Queue<Rank> queue = new PriorityBlockingQueue<>(List.of(low, high));
        boolean seen = queue.peek() == low;
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
