public class BindingAfterEarlyReturn {
  static String text = "field"; //= out
  static int measure(Object thing) {
    if (!(thing instanceof String text)) return 0; //= in
    return text.length(); //= in
  }
  public static void main(String[] args) {
    var result = measure("abc");
    System.out.println(result); //= slice`result`
  }
}
