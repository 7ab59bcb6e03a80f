import java.io.*;
import java.nio.file.*;
import java.util.*;

public class IfaceFileVisitorOptions {
    static int seen;

    public static void main(String[] args) throws Exception {
        Files.walkFileTree(Files.createTempDirectory("probe"), Set.of(), 1, new SimpleFileVisitor<Path>() { //= in`walkFileTree`
            @Override public FileVisitResult postVisitDirectory(Path folder, IOException failure) {
                seen++; //= in
                return FileVisitResult.CONTINUE;
            }
        });
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
