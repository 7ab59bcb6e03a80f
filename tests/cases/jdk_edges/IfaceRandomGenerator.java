import java.util.*;

public class IfaceRandomGenerator {
    static long next;

    public static void main(String[] args) throws Exception {
        java.util.random.RandomGenerator source = () -> next;
        next = -1; //= in
        boolean seen = source.nextBoolean();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
