import java.io.*;
import java.nio.file.*;
import java.util.*;

public class PureFilePermission {
    public static void main(String[] args) throws Exception {
        File file = File.createTempFile("probe", ".txt");
        file.setLastModified(5000); //= in
        long seen = Files.getLastModifiedTime(file.toPath()).toMillis();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
