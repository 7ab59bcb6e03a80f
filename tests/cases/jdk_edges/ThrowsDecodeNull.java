import java.util.*;

public class ThrowsDecodeNull {
    public static void main(String[] args) throws Exception {
        String input = "1";
        input = null; //= in
        int seen = 0;
        try {
            Integer.decode(input);
            seen = 1;
        } catch (NullPointerException e) {
            seen = 2;
        }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
