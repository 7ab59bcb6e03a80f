#include "config.h"
#ifndef LEVEL
#define LEVEL 0
#endif
#define KNOWN 0
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= out
  int r = 0;
#if LEVEL > 1
  r = a;
#endif
#if KNOWN
  r = b;
#endif
  return r; //= slice`r`
}
