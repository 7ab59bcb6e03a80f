import java.util.*;
public class SubclassOfLibrary {
  static class Squares extends AbstractList<Integer> {
    int size;
    int unused;
    public Integer get(int index) { return index * index; } //= in
    public int size() { return size; } //= in
  }
  public static void main(String[] args) {
    Squares squares = new Squares();
    squares.size = 4; //= in
    squares.unused = 5; //= out
    List<Integer> list = squares;
    var result = list.indexOf(9);
    System.out.println(result); //= slice`result`
  }
}
