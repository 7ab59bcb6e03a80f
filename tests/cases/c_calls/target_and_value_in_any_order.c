static int at, slots[4];
static int advance(void) {
  at++; //= in
  return 1;
}
int main(void) {
  slots[at] = advance(); //= slice`at`
  at = 2; //= out
  return 0;
}
