import java.io.*;
import java.util.*;

public class OverrideLoadPut {
    static int seen;

    public static void main(String[] args) throws Exception {
        Properties settings = new Properties() {
            @Override public synchronized Object put(Object key, Object value) {
                seen++; //= in
                return super.put(key, value);
            }
        };
        settings.load(new StringReader("a=1\nb=2"));
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
