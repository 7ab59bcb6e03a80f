import java.io.*;
import java.util.*;
import java.nio.file.*;

public class OverloadDirectoryFilter {
    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("probe");
        Files.createFile(folder.resolve("a"));
        int seen = 0;
        for (Path each : Files.newDirectoryStream(folder, path -> path.endsWith("a"))) //= in`path.endsWith("a")`
            seen++;
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
