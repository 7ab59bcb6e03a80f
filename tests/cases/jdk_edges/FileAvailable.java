import java.io.*;
import java.util.*;
import java.nio.file.*;

public class FileAvailable {
    public static void main(String[] args) throws Exception {
        Path file = Files.createTempFile("probe", ".bin");
        InputStream in = new FileInputStream(file.toFile());
        Files.write(file, new byte[] {7}); //= in
        int seen = in.available();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
