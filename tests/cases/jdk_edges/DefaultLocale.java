import java.util.*;

public class DefaultLocale {
    public static void main(String[] args) throws Exception {
        Locale.setDefault(Locale.GERMANY); //= in
        String seen = String.format("%.1f", 1.5);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
