public class FallThrough {
  static final int TWO = 2; //= in
  static final int UNUSED = 7; //= out
  public static void main(String[] args) {
    int x = 0, y = 0;
    switch (args.length) { //= in
      case 0: //= in
        x += 1; //= in
      case 1:
        y = 5; //= out
        break; //= in
      case TWO: //= in
        x += 10; //= in
    }
    System.out.println(x); //= slice`x`
  }
}
