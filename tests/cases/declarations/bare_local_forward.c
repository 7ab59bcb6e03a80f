int f(int a) {
  int x, y; //= forward`x`
  x = a; //= out
  y = 2;
  int first = x + 1; //= in
  x = 7; //= out
  int second = x; //= in
  int third = y; //= out
  { int x = 1; third += x; } //= out
  return first + second + third;
}
