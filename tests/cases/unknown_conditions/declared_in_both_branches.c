#include "config.h"
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= in
  int c = n + 3; //= out
  int cell = n + 4; //= in
#ifdef HAVE_A
  int x = a; //= in
  int *p = &cell; //= in
#else
  long x = b; //= in
  int p[2] = {n, 1}; //= in
#endif
  return x + p[0]; //= slice`x + p[0]`
}
