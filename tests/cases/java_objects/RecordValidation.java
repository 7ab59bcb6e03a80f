public class RecordValidation {
  record P(int x, int y) {
    static int made;
    P { if (x < 0) throw new IllegalArgumentException(); made++; } //= in
    public int y() { return y * 2; }
  }
  public static void main(String[] args) {
    int x = args.length - 1; //= in
    int y = 4; //= out
    try { new P(x, y); } catch (IllegalArgumentException e) {}
    System.out.println(P.made); //= slice`P.made`
  }
}
