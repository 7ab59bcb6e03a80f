#include "config.h"
#ifdef HAVE_A
#define PICK(a, b) a
#else
#define PICK(a, b) b
#endif
int f(int n) {
  int a = n + 1, b = n + 2, c = n + 3, d = n + 4; //= in`a` in`b` in`c` in`d`
  int e = n + 5; //= out
  int r = ({ int t = PICK(a, b); t + PICK(c, d); });
  return r; //= slice`r`
}
