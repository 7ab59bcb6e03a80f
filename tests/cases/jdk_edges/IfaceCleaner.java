import java.util.*;

public class IfaceCleaner {
    static int seen;

    public static void main(String[] args) throws Exception {
        java.lang.ref.Cleaner.Cleanable action = java.lang.ref.Cleaner.create().register(args, () -> seen++); //= in`seen++`
        action.clean(); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
