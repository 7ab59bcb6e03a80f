struct point { int x, y; };
int f(int a, int b, int c, struct point q) {
  struct point line[3] = {a, b, q, c, 9}; //= out`a` out`b` out`q` in`c` out`9`
  return line[2].x; //= slice
}
