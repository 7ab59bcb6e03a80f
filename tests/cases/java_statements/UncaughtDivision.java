public class UncaughtDivision {
  public static void main(String[] args) {
    int divisor = args.length + 1; //= out
    int ratio = 6 / divisor; //= out
    int[] cells = new int[divisor]; //= out
    cells[0] = ratio; //= out
    int after = 4; //= in
    System.out.println(after); //= slice`after`
  }
}
