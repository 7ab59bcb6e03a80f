import java.util.*;

public class ViewSequencedEntries {
    public static void main(String[] args) throws Exception {
        LinkedHashMap<String, Integer> map = new LinkedHashMap<>(Map.of("a", 1));
        for (Map.Entry<String, Integer> entry : map.entrySet())
            entry.setValue(2); //= in
        int seen = map.get("a");
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
