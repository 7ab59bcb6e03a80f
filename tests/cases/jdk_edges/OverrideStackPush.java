import java.util.*;

public class OverrideStackPush {
    static int seen;

    public static void main(String[] args) throws Exception {
        Stack<Integer> stack = new Stack<>() {
            @Override public synchronized void addElement(Integer item) { seen++; }
        };
        stack.push(1); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
