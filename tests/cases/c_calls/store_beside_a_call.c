static int g;
static int peek(void) {
  return g; //= slice`g`
}
int main(int argc, char **argv) {
  g = 7; //= out
  g = argc; //= in
  return (g = 1) + peek();
}
