#include "config.h"
static int a, b, c;
int main(void) {
#ifdef HAVE_A
  static int *p = &a; //= in
#else
  static int *p = &b; //= in
#endif
  a = 1; //= in
  b = 2; //= in
  c = 3; //= out
  int r = *p;
  return r; //= slice`r`
}
