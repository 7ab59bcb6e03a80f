import java.io.*;
public class FieldOfLibrarySuperclass {
  static class Doubling extends FilterOutputStream {
    Doubling(OutputStream target) { super(target); }
    void twice(int n) throws IOException { out.write(2 * n); } //= in`2 * n`
  }
  public static void main(String[] args) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new Doubling(bytes).twice(4); //= in`4`
    int first = bytes.toByteArray()[0];
    int size = bytes.size(); //= out
    System.out.println(first); //= slice`first`
  }
}
