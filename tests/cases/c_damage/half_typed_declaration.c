int f(int a, int b) {
  int x = a * ; //= in
  int y = b; //= out
  return x; //= slice`x`
}
