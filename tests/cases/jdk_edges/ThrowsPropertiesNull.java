import java.util.*;

public class ThrowsPropertiesNull {
    public static void main(String[] args) throws Exception {
        Object value = "a";
        value = null; //= in
        int seen = 0;
        try { new StringJoiner((String) value); } catch (NullPointerException e) { seen = 1; }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
