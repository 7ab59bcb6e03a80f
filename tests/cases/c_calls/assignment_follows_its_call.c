static int g;
static int reset(void) {
  g = 2; //= out
  return 0;
}
int main(void) {
  g = reset(); //= in
  return g; //= slice`g`
}
