public class OwnFunctionalInterface {
  interface Rule<T> {
    boolean holds(T item);
    default Rule<T> negate() { return item -> !holds(item); } //= in
  }
  static class Item { int weight, colour; }
  public static void main(String[] args) {
    Item item = new Item();
    item.weight = 3; //= in
    item.colour = 4; //= out
    Rule<Item> heavy = each -> each.weight > 2; //= in
    var result = heavy.negate().holds(item);
    System.out.println(result); //= slice`result`
  }
}
