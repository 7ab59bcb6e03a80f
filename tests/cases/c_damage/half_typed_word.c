int f(int a) {
  int x = 1; //= out
  whi
  x = a; //= in
  return x; //= slice`x`
}
