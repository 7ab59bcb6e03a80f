import java.util.*;
import java.util.stream.*;
import java.nio.file.*;

public class LazyFilesLines {
    public static void main(String[] args) throws Exception {
        Path file = Files.createTempFile("probe", ".txt");
        Stream<String> lines = Files.lines(file);
        Files.writeString(file, "a\nb\n"); //= in
        long seen = lines.count();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
