#include <assert.h>
int f(int n, int m) {
  assert(n > 0); //= in
  return m + 1; //= slice
}
