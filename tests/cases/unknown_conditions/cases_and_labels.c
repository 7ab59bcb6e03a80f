#include "config.h"
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= in
  int c = n + 3; //= in
  int d = n + 4; //= out
  int r = 0;
  switch (n) {
#ifdef HAVE_A
  case 1: //= in
    r = a; //= in
    goto out; //= in
  case 2:
#endif
  default:
    r = 5;
  }
  return 0;
#ifdef HAVE_B
out: r += b; //= in
#else
out: r += c; //= in
#endif
  return r; //= slice`r`
}
