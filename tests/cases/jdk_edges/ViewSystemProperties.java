import java.util.*;

public class ViewSystemProperties {
    public static void main(String[] args) throws Exception {
        Properties settings = new Properties(System.getProperties());
        System.setProperties(settings);
        settings.setProperty("probe", "b"); //= in
        String seen = System.getProperty("probe");
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
