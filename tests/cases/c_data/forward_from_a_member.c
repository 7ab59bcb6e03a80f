struct point { int x, y; };
int f(int a) {
  struct point p = {0, 0};
  p.x = a; //= forward`p.x`
  int y = p.y; //= out
  struct point q = p; //= in
  int other = q.y; //= out
  return q.x; //= in
}
