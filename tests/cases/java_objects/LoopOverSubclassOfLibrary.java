import java.util.*;
public class LoopOverSubclassOfLibrary {
  static class Squares extends AbstractList<Integer> {
    int size;
    public Integer get(int index) { return index * index; } //= in
    public int size() { return size; } //= in
  }
  public static void main(String[] args) {
    Squares squares = new Squares();
    squares.size = 4; //= in
    int sum = 0;
    for (int n : squares) sum += n;
    System.out.println(sum); //= slice`sum`
  }
}
