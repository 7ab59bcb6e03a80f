#include <config.h>
int f(int n) {
  int a = n + 1; //= in
  int x = 0, y = 0, z = n; //= out`z`
#ifdef HAVE_A
  x = a; //= in
#else
  z++; //= out
#endif
#ifndef HAVE_B
  y = x; //= in
#endif
  return y; //= slice`y`
}
