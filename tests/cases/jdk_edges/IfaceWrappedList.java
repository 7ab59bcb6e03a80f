import java.util.*;

public class IfaceWrappedList {
    static int seen;

    public static void main(String[] args) throws Exception {
        List<Integer> inner = new ArrayList<>() {
            @Override public int size() { seen++; return 0; }
        };
        Collections.unmodifiableList(inner).size(); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
