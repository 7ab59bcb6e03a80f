import java.io.*;
public class Redirected {
  public static void main(String[] args) {
    PrintStream console = System.out;
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    System.setOut(new PrintStream(captured, true)); //= in
    System.out.print(args.length + 100); //= in
    int size = captured.size();
    System.out.print("later"); //= out
    console.println(size); //= slice`size`
  }
}
