import java.util.*;

public class PureUnmodelled {
    public static void main(String[] args) throws Exception {
        StringBuilder text = new StringBuilder();
        text.append("a"); //= out
        int seen = Character.getDirectionality('a') + Long.toUnsignedString(4, 2).length();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
