import java.util.*;

public class PureBitSetRange {
    public static void main(String[] args) throws Exception {
        BitSet bits = new BitSet();
        bits.set(1, 4, true); //= in
        int seen = bits.get(0, 2).cardinality();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
