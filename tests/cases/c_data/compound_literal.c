struct point { int x, y; };
static int abscissa(struct point p) { return p.x; }
static int ordinate(struct point *p) { return p->y; }
int f(int a, int b, int c, int d) {
  int x = abscissa((struct point){a, b}); //= in`a` out`b`
  int y = ordinate(&(struct point){c, d}); //= out`c` in`d`
  return x + y; //= slice
}
