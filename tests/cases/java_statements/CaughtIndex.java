public class CaughtIndex {
  public static void main(String[] args) {
    int size = 2 + args.length; //= in
    int[] cells = new int[size]; //= in
    int filled = 0;
    try {
      for (int i = 0; ; i++) {
        cells[i] = 7; //= in`i` out`7`
        filled++; //= in
      }
    } catch (IndexOutOfBoundsException e) {
      System.out.println(filled); //= slice`filled`
    }
  }
}
