import java.util.*;

public class IfaceCloseableLambda {
    static int seen;

    public static void main(String[] args) throws Exception {
        try (AutoCloseable action = () -> seen++) { //= in`seen++`
            args.clone();
        }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
