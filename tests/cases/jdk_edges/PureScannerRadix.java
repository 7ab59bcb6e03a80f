import java.util.*;

public class PureScannerRadix {
    public static void main(String[] args) throws Exception {
        Scanner numbers = new Scanner("10");
        numbers.useRadix(2); //= in
        int seen = numbers.nextInt();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
