#include <stdio.h>
int f(int n) {
  int a = n + 1; //= out
  int r = 0; //= in
#ifdef HAVE_A
  r = a;
#endif
  return r; //= slice`r`
}
