struct point { int x, y; };
int f(int a) {
  struct point p = {.x = a}; //= in`p` out`a`
  return p.y; //= slice`p.y`
}
