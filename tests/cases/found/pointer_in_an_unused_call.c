#include <stdio.h>
struct point { int x; int y; };
int main(int argc, char **argv) {
  struct point v, *p = &v;
  p->x = argc; //= in
  p->y = argc + 1; //= out
  printf("%d\n", p->x + 1); //= slice`printf("%d\n", p->x + 1)`
  return 0;
}
