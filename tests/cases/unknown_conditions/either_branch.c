#include "config.h"
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= in
  int c = n + 3; //= in
  int d = n + 4; //= out
  int r = 0; //= out
#if LEVEL > 2
  r = a; //= in
#elif defined(_WIN32) || 0
  r = d;
#elif defined HAVE_B
  r = b; //= in
#else
  r = c; //= in
#endif
  return r; //= slice`r`
}
