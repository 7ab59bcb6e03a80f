#include "config.h"
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= out
  int r = 0; //= in
#ifdef HAVE_A
  if (a) { //= in
#endif
    r = n; //= in
    if (n > 9) goto done; //= in
    r++; //= in
#ifdef HAVE_A
  }
#endif
done:
  return r; //= slice`r`
}
