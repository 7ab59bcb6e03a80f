#include <stdio.h>
#include <stdlib.h>
struct box { int w, h; };
static int width(struct box *b) { return b->w; }
int main() {
  struct box b = {0, 0};
  auto p = &b;
  p->w = 5; //= in
  int r = width(p);
  int spare = 5; //= out
  printf("%d\n", r); //= slice`r`
}
