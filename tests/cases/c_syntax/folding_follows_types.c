int f(int a, int b) {
  int slots[4] = {0};
  slots[(unsigned char)257] = a; //= in
  slots[-1 < 1U ? 1 : 2] = b; //= out
  return slots[~0U >> 31]; //= slice
}
