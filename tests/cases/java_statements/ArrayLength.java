public class ArrayLength {
  public static void main(String[] args) {
    int rows = 2 + args.length; //= in
    int[] cells = new int[rows]; //= in
    cells[0] = 4; //= out
    System.out.println(cells.length); //= slice`cells.length`
  }
}
