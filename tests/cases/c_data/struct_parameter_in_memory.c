struct point { int x, y; };
static int ordinate(struct point p) {
  int *y = &p.y;
  p.x = 0; //= out
  return *y; //= in
}
int main(int argc, char **argv) {
  struct point p = {argc + 1, argc + 2}; //= out`argc + 1` in`argc + 2`
  int r = ordinate(p);
  return r; //= slice`r`
}
