int g;
int f(int a, int *p) {
  int x, y;
  x = *p = y = a + 1; //= in`a + 1`
  g = 2; //= out
  return x; //= slice`x`
}
