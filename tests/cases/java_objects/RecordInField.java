public class RecordInField {
  record Box(int[] cells, int tag) {}
  static Box kept;
  static Object any;
  public static void main(String[] args) {
    int[] cells = new int[1];
    kept = new Box(cells, 1);
    any = kept;
    ((Box) any).cells()[0] = 9; //= in
    any = null; //= out
    System.out.println(cells[0]); //= slice`cells[0]`
  }
}
