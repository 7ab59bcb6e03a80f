import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

public class IfaceFind {
    static String suffix = "";

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("probe");
        Stream<Path> found = Files.find(folder, 1, (path, facts) -> path.toString().endsWith(suffix));
        suffix = "x"; //= in
        long seen = found.count();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
