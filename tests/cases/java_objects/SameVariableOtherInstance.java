public class SameVariableOtherInstance<T> {
  class Slot { T item; }
  static int pick(Object any) { return 1; }
  static int pick(String text) { return 2; } //= in
  static int pick(int number) { return 3; } //= out
  int peek(SameVariableOtherInstance<String>.Slot slot) { return pick(slot.item); }
  public static void main(String[] args) {
    int kind = new SameVariableOtherInstance<Integer>().peek(new SameVariableOtherInstance<String>().new Slot());
    System.out.println(kind); //= slice`kind`
  }
}
