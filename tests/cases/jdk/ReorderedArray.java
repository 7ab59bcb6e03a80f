import java.util.*;
public class ReorderedArray {
  static class Cell { int value; }
  public static void main(String[] args) {
    Cell first = new Cell(), second = new Cell();
    Cell[] cells = {first, second};
    Collections.reverse(Arrays.asList(cells)); //= in
    cells[0].value = args.length + 1; //= in
    Collections.reverse(Arrays.asList(cells)); //= out
    System.out.println(second.value); //= slice`second.value`
  }
}
