import java.util.*;

public class OverrideConstructorAdd {
    static int seen;

    public static void main(String[] args) throws Exception {
        new HashSet<>(List.of(1)) { //= in`List.of(1)`
            @Override public boolean add(Integer item) { seen++; return true; }
        };
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
