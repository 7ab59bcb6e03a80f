import java.io.*;
public class NestedCatches {
  static int f(int n) throws IOException {
    int r = 0;
    for (int i = 0; i < n; i++) {
      try {
        try { if (i == 1) throw new FileNotFoundException(); if (i == 2) throw new EOFException(); }
        catch (FileNotFoundException e) { } //= in`FileNotFoundException`
        r += 1;
      } catch (IOException e) { } //= in`IOException`
    }
    int spare = 1; //= out
    return r; //= slice`r`
  }
}
