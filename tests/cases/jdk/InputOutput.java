import java.io.*;
import java.util.*;
public class InputOutput {
  public static void main(String[] args) throws IOException {
    StringWriter memory = new StringWriter();
    PrintWriter writer = new PrintWriter(new BufferedWriter(memory)); //= in
    writer.println(args.length); //= in
    writer.println("second"); //= in
    System.out.println("written"); //= out
    writer.flush(); //= in
    BufferedReader reader = new BufferedReader(new StringReader(memory.toString())); //= in
    Scanner other = new Scanner("1 2"); //= out
    reader.readLine(); //= in
    other.nextInt(); //= out
    String line = reader.readLine(); //= in
    reader.readLine(); //= out
    System.out.println(line); //= slice`line`
  }
}
