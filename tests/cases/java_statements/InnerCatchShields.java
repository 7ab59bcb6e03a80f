public class InnerCatchShields {
  static int parse(String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) { //= in`NumberFormatException`
      return 0; //= out`0`
    }
  }

  public static void main(String[] args) {
    int status = 0;
    try {
      parse("x");
    } catch (RuntimeException e) {
      status = 1; //= in
    }
    System.out.println(status); //= slice`status`
  }
}
