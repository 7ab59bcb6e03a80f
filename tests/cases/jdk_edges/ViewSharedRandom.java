import java.util.*;

public class ViewSharedRandom {
    public static void main(String[] args) throws Exception {
        Random random = new Random(1);
        java.math.BigInteger.probablePrime(8, random); //= in
        int seen = random.nextInt();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
