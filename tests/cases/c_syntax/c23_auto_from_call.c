#include <stdio.h>
#include <stdlib.h>
struct box { int w, h; };
static int width(struct box *b) { return b->w; }
static struct box *make(void) { return calloc(1, sizeof(struct box)); }
int main() {
  auto p = make();
  p->w = 5; //= in
  int r = width(p);
  int spare = 5; //= out
  printf("%d\n", r); //= slice`r`
}
