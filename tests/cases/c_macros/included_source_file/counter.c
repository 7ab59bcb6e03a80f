static int count, calls;
static void bump(int by) {
  count += by; //= in
  calls++; //= out
}
