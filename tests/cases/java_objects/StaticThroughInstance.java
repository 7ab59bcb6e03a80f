public class StaticThroughInstance {
  static int count, made;
  static int other;
  static StaticThroughInstance make() { made++; return null; } //= in`made`
  static void bump() { count++; } //= in
  public static void main(String[] args) {
    make().bump(); //= in`make`
    make().count += 2; //= in`2`
    other += 3; //= out
    System.out.println(count + made); //= slice`count + made`
  }
}
