int f(int a) {
  int x = a; /* half //= in
  int y = 2; //= out
  return x; //= slice`x`
}
