#include "config.h"
#define SUM(a, b) ((a) + (b))
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= in
  int c = n + 3; //= out
  int r = SUM(n,
#ifdef HAVE_A
    a //= in
#else
    b //= in
#endif
  );
  return r; //= slice`r`
}
