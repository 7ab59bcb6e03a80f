// The missing library calls toString of the object that it is handed.
import vendor.Texts;
public class UnseenCallsToString {
  static class Cell {
    int b = 3;
    @Override public String toString() {
      return "cell" + (b + 1); //= in
    }
  }
  public static void main(String[] args) {
    int other = 3; //= out
    Cell cell = new Cell();
    int result = Texts.describe(cell);
    System.out.println(result); //= slice`result`
  }
}
