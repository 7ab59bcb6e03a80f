struct item { int price, stock; };
static struct item items[10];
int main(int argc, char **argv) {
  items[argc].price = 5; //= in
  items[argc].stock = 6; //= out
  items[2].price = 7; //= out
  return items[1].price; //= slice
}
