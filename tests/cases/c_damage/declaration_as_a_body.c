int f(int a, int b) {
  int x = a; //= in
  if (a)
    int y = 1;
  b++; //= out
  return x; //= slice`x`
}
