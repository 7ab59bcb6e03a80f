import java.util.*;

public class PureRandomSplit {
    public static void main(String[] args) throws Exception {
        SplittableRandom random = new SplittableRandom(1);
        random.split(); //= in
        int seen = random.nextInt();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
