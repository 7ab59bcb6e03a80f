import java.util.*;
import com.google.common.collect.*;

public class GuavaFilterView {
    public static void main(String[] args) throws Exception {
        Map<String,Integer> m = new HashMap<>(Map.of("a", 1));
        int[] least = {0};
        Map<String,Integer> big = Maps.filterValues(m, v -> v > least[0]);
        least[0] = 5; //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = big.size();
        System.out.println(seen); //= slice`seen`
    }
}
