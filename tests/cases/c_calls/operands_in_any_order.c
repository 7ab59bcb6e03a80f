static int g;
static int reset(void) {
  g = 2; //= in
  return 0;
}
int main(int argc, char **argv) {
  g = 7; //= out
  g = argc; //= in
  int sum = reset() + g; //= slice`g`
  return sum; //= out
}
