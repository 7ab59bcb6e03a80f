struct point { int x, y; };
int f(int c, int a, int b) {
  struct point p = {a, 1}, q = {b, 2}; //= in`a` out`1` in`b` out`2`
  int x = (c ? p : q).x;
  return x; //= slice`x`
}
