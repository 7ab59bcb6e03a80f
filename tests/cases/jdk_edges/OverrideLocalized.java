import java.util.*;

public class OverrideLocalized {
    public static void main(String[] args) throws Exception {
        Exception failure = new Exception() {
            @Override public String getLocalizedMessage() {
                return "late"; //= in`"late"`
            }
        };
        String seen = failure.toString();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
