#define NDEBUG
#include <assert.h>
int f(int n, int m) {
  assert(n > 0); //= out
  return m + 1; //= slice
}
