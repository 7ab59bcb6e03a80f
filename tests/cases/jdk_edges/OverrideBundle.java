import java.util.*;

public class OverrideBundle {
    static String word = "a";

    public static void main(String[] args) throws Exception {
        ResourceBundle words = new ListResourceBundle() {
            protected Object[][] getContents() { return new Object[][] {{"k", word}}; }
        };
        word = "b"; //= in
        String seen = words.getString("k");
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
