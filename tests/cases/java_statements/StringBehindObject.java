public class StringBehindObject {
  static <T extends Comparable<T>> int order(T a, T b) { return a.compareTo(b); } //= in
  public static void main(String[] args) {
    String first = "a" + args.length; //= in
    String second = "bb"; //= in
    String third = "ccc"; //= in
    String fourth = "dddd"; //= out
    CharSequence letters = second;
    Object thing = third;
    int total = order(first, "b") + letters.length() + thing.hashCode();
    System.out.println(total); //= slice`total`
  }
}
