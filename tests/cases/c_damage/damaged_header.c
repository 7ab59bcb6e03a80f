int f(int a, int {
  int x = a; //= in
  int y = 2; //= out
  return x; //= slice`x`
}
