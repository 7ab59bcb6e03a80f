static int g;
static int reset(void) {
  g = 2; //= in
  return 0;
}
static int first(int a, int b) { return a; }
int main(int argc, char **argv) {
  g = 7; //= out
  g = argc; //= in
  return first(g, reset()); //= slice
}
