public class InitialisedBeforeArguments {
  static int count;
  static class Item {
    static { count += 5; } //= in
    final int id;
    Item(int id) { this.id = id; }
  }
  public static void main(String[] args) {
    count = 1; //= in
    int id = new Item(count).id;
    count = 2; //= out
    System.out.println(id); //= slice`id`
  }
}
