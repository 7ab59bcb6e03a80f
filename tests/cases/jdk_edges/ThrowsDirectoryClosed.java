import java.io.*;
import java.util.*;
import java.util.stream.*;
import java.nio.file.*;

public class ThrowsDirectoryClosed {
    public static void main(String[] args) throws Exception {
        DirectoryStream<Path> all = Files.newDirectoryStream(Path.of("."));
        all.close(); //= in
        int seen = 0;
        try {
            all.iterator();
            seen = 1;
        } catch (IllegalStateException e) {
            seen = 2;
        }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
