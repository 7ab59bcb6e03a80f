import java.io.*;
import java.util.*;

public class ViewPropertiesList {
    public static void main(String[] args) throws Exception {
        Properties settings = new Properties();
        settings.setProperty("a", "b"); //= in
        StringWriter text = new StringWriter();
        settings.list(new PrintWriter(text, true));
        int seen = text.toString().length();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
