import java.text.*;
import java.util.*;

public class AliasCollator {
    public static void main(String[] args) throws Exception {
        Collator order = Collator.getInstance();
        Set<String> words = new TreeSet<>(order);
        order.setStrength(Collator.PRIMARY); //= in
        words.add("a");
        boolean seen = words.contains("A");
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
