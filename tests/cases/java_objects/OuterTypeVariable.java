public class OuterTypeVariable<T> {
  class Slot { T item; T get() { return item; } }
  static int pick(Object any) { return 1; }
  static int pick(String text) { return 2; } //= in
  static int pick(int number) { return 3; } //= out
  public static void main(String[] args) {
    OuterTypeVariable<String>.Slot slot = new OuterTypeVariable<String>().new Slot();
    slot.item = "abc"; //= in
    int sum = pick(slot.get()) + slot.item.length();
    System.out.println(sum); //= slice`sum`
  }
}
