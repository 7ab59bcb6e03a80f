#include "config.h"
#if defined(HAVE_A) && !defined(USE_B)
#define USE_B 1
#endif
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= in
  int c = n + 3; //= out
#ifdef USE_B
  int r = a;
#else
  int r = b;
#endif
  return r; //= slice`r`
}
