public class InterfaceInitialiser {
  interface I { int K = InterfaceInitialiser.bump(); }
  static int count;
  static int bump() { return ++count; } //= in
  public static void main(String[] args) {
    count = 10; //= in
    int k = I.K; //= in`I.K`
    k += count; //= out
    System.out.println(count); //= slice`count`
  }
}
