public class ConstantSeenByEnumConstructor {
  static final int UNIT = 4; //= in
  enum Size {
    ONLY;
    static final int BASE = 2 * UNIT; //= in
    static final int LIMIT = 3 * UNIT; //= out
    final int value;
    Size() { value = BASE; }
  }
  public static void main(String[] args) {
    System.out.println(Size.ONLY.value); //= slice`Size.ONLY.value`
  }
}
