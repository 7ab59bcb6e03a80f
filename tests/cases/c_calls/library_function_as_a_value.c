#include <stdlib.h>
static struct { void *(*allocate)(size_t); void (*release)(void *); } hooks = {malloc, free};
static int untouched;
int main(int argc, char **argv) {
  int *p = hooks.allocate(sizeof *p); //= in
  *p = argc; //= in
  untouched = 1; //= out
  int r = *p; //= slice`r`
  hooks.release(p); //= out
  return r;
}
