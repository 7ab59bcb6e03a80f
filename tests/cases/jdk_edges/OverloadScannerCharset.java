import java.io.*;
import java.util.*;
import java.nio.file.*;

public class OverloadScannerCharset {
    public static void main(String[] args) throws Exception {
        File file = File.createTempFile("probe", ".txt");
        Files.writeString(file.toPath(), "7"); //= in
        Scanner in = new Scanner(file, "UTF-8");
        boolean seen = in.hasNext();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
