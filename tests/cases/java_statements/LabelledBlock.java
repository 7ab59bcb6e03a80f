public class LabelledBlock {
  public static void main(String[] args) {
    int x = 1, y = 0;
    check: {
      y = 2; //= out
      if (args.length == 0) break check; //= in
      x = 2; //= in
    }
    System.out.println(x); //= slice`x`
  }
}
