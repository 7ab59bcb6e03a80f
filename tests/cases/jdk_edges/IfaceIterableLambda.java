import java.util.*;

public class IfaceIterableLambda {
    static int value;

    public static void main(String[] args) throws Exception {
        Iterable<String> parts = () -> List.of("a" + value).iterator();
        value = 2; //= in
        String seen = String.join(",", parts);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
