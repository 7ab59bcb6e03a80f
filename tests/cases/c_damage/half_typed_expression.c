int f(int a, int b) {
  int x = a, y = b; //= in`a` out`b`
  x = x + ; //= in
  y++; //= out
  return x; //= slice`x`
}
