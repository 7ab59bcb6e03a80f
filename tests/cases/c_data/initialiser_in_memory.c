struct point { int x, y; };
static int second(struct point *p) { return p->y; }
int main(int argc, char **argv) {
  struct point p = {argc + 1, argc + 2}; //= out`argc + 1` in`argc + 2`
  int r = second(&p);
  return r; //= slice`r`
}
