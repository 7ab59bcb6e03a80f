record Item(int price, String name) {}
static final int FEE = 2; //= in
final List<Item> items = new ArrayList<>();
class Adder {
  int sum() { return items.get(0).price() + FEE; } //= in
}
enum Mode { ON, OFF }
void main(String[] args) {
  String name = "x"; //= out
  int price = Integer.parseInt(IO.readln("price?")); //= in
  items.add(new Item(price, name));
  int got = new Adder().sum();
  IO.println(got); //= slice`got`
}
