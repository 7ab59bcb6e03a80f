import java.io.*;
public class OwnStreams {
  static class Counter extends OutputStream {
    int sum;
    public void write(int value) {
      sum += value; //= in
    }
  }
  static class Digits extends InputStream {
    int left;
    public int read() {
      return left > 0 ? '0' + left-- : -1; //= in
    }
  }
  static class Doubling extends FilterOutputStream {
    Doubling(OutputStream target) {
      super(target); //= in
    }
    public void write(int value) throws IOException {
      out.write(value * 2); //= in
    }
  }
  public static void main(String[] args) throws IOException {
    Counter counter = new Counter();
    PrintStream printer = new PrintStream(counter);
    printer.print(args.length); //= in
    printer.flush(); //= in
    System.out.println(counter.sum); //= slice`counter.sum`

    Digits digits = new Digits();
    BufferedReader reader = new BufferedReader(new InputStreamReader(digits));
    digits.left = args.length + 2; //= in
    String line = reader.readLine();
    System.out.println(line); //= slice`line`

    ByteArrayOutputStream memory = new ByteArrayOutputStream();
    new Doubling(memory).write(new byte[] {(byte) args.length}); //= in
    int first = memory.toByteArray()[0];
    int size = memory.size(); //= out
    System.out.println(first); //= slice`first`
  }
}
