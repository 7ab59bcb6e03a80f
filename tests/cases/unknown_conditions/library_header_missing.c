#include <vendor.h>
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= out
  int r = 0;
#if VENDOR_VERSION >= 3
  r = a;
#endif
#ifdef USE_B
  r = b;
#endif
  return r; //= slice`r`
}
