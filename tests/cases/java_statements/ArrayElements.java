public class ArrayElements {
  public static void main(String[] args) {
    int[] cells = {1, 2, 3}; //= out`1` in`2` out`3`
    int[] other = new int[3];
    cells[0] = 10; //= out
    cells[args.length] = 5; //= in
    other[1] = 9; //= out
    System.out.println(cells[1]); //= slice`cells[1]`
  }
}
