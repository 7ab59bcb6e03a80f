#include <assert.h>
int f(int n, int m) {
  assert(n > 0); //= in
  n = m * 2; //= out
  return m + 1; //= slice
}
