public class InstanceofBinding {
  static String name = "field"; //= in
  static int measure(Object thing) {
    if (thing instanceof String name && name.length() > 2) { //= in
      return name.length(); //= in
    }
    return name.length(); //= in
  }
  public static void main(String[] args) {
    Object thing = args.length > 0 ? args[0] : (Object) 1; //= in
    var result = measure(thing);
    name = "later"; //= out
    System.out.println(result); //= slice`result`
  }
}
