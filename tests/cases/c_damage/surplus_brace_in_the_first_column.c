int f(int a) {
  int x = 0, y = 0;
}
  x = a; //= in
  y = 2; //= out
  return x; //= slice`x`
}
