import java.io.*;
import java.util.*;
import java.util.stream.*;

public class IfacePrimitiveIterator {
    static int seen;

    public static void main(String[] args) throws Exception {
        PrimitiveIterator.OfInt numbers = java.util.stream.IntStream.of(4).iterator(); //= in
        numbers.forEachRemaining((int each) -> seen = each); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
