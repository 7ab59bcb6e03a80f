import java.util.*;

public class IfaceStatistics {
    public static void main(String[] args) throws Exception {
        IntSummaryStatistics totals = new IntSummaryStatistics();
        Arrays.spliterator(new int[] {4}).forEachRemaining(totals); //= in
        long seen = totals.getSum();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
