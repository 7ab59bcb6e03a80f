int f(int a, int b) {
  int x = 0, y = 0;
  if (a > ) { //= in
    x = 1; //= in
    y = b; //= out
  }
  return x; //= slice`x`
}
