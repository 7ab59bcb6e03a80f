import java.io.*;
import java.nio.file.*;
import java.util.*;

public class OverrideFileName {
    public static void main(String[] args) throws Exception {
        File file = new File("a") {
            @Override public String getPath() {
                return "b"; //= in`"b"`
            }
        };
        String seen = file.getPath();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
