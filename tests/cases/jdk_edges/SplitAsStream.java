import java.util.*;
import java.util.stream.*;
import java.util.regex.*;

public class SplitAsStream {
    public static void main(String[] args) throws Exception {
        StringBuilder text = new StringBuilder("a,b");
        Stream<String> parts = Pattern.compile(",").splitAsStream(text);
        text.append(",c"); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = parts.count();
        System.out.println(seen); //= slice`seen`
    }
}
