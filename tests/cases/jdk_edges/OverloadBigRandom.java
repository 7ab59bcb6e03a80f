import java.util.*;
import java.math.*;

public class OverloadBigRandom {
    public static void main(String[] args) throws Exception {
        Random random = new Random(1);
        new BigInteger(64, random); //= in
        int seen = random.nextInt();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
