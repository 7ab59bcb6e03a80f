int f(int a, int b) {
  int x = 0, y = 0;
  update(&x, a //= in
  y = b; //= out
  return x; //= slice`x`
}
