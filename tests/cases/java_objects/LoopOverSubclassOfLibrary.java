import java.util.AbstractList;
public class LoopOverSubclassOfLibrary {
  public static void main(String[] args) {
    int[] bounds = new int[1];
    Iterable<String> stars = new AbstractList<String>() {
      public String get(int count) { return "*".repeat(count); } //= in
      public int size() { return bounds[0]; } //= in
    };
    bounds[0] = 4; //= in
    String line = "";
    for (String star : stars) line += star;
    int length = line.length(); //= out
    System.out.println(line); //= slice`line`
  }
}
