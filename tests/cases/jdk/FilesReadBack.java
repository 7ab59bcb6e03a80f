import java.io.*;
import java.nio.file.*;
public class FilesReadBack {
  public static void main(String[] args) throws IOException {
    Path path = Files.createTempFile("numbers", ".txt"); //= in
    Files.writeString(path, "a" + args.length); //= in
    try (Writer writer = new FileWriter(path.toFile(), true)) { //= in
      writer.write("b"); //= in
    }
    System.out.println("saved"); //= out
    String line = Files.readAllLines(path).get(0);
    Files.delete(path); //= out
    System.out.println(line); //= slice`line`
  }
}
