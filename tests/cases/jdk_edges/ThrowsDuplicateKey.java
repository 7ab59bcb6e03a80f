import java.util.*;
import java.util.stream.*;

public class ThrowsDuplicateKey {
    public static void main(String[] args) throws Exception {
        List<String> words = new ArrayList<>(List.of("a"));
        words.add("a"); //= in
        int seen = 0;
        try { words.stream().collect(Collectors.toMap(w -> w, w -> 1)); } catch (IllegalStateException e) { seen = 1; }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
