import java.util.*;

public class ThrowsToArray {
    public static void main(String[] args) throws Exception {
        List<Object> items = new ArrayList<>();
        items.add(1); //= in
        int seen = 0;
        try {
            items.toArray(new String[0]);
            seen = 1;
        } catch (ArrayStoreException e) {
            seen = 2;
        }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
