int f(int a, int b, int c) {
  int x = 0, y = 0;
  a ? x = b : (y = c); //= in`x = b` out`y = c`
  return (y++, x); //= slice`x`
}
