import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

public class IfaceConcurrentGrouping {
    public static void main(String[] args) throws Exception {
        List<String> words = new ArrayList<>();
        words.add("ab"); //= in
        int seen = words.stream().collect(Collectors.groupingByConcurrent(word -> word.length())).size(); //= in`word.length()`
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
