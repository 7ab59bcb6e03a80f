public class ArrowSwitch {
  public static void main(String[] args) {
    int x = 0, y = 0;
    String word = args.length > 0 ? args[0] : "b"; //= in
    switch (word) {
      case "a" -> x = 1; //= out`x = 1`
      case "b", "c" -> y = x + 2; //= in
      default -> { x = 3; } //= out`x = 3`
    }
    System.out.println(y); //= slice`y`
  }
}
