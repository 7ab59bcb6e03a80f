static int count = 2; //= out
void bump(void) {
  count++; //= out
}
