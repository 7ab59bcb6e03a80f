#include "config.h"
static int a, b, c;
#ifdef HAVE_A
static int base = 1; //= in
static int get(void) { return a + base; } //= in
#else
static int base = 2; //= in
static int get(void) { return b + base; } //= in
#endif
int main(void) {
  a = 1; //= in
  b = 2; //= in
  c = 3; //= out
  int r = get();
  return r; //= slice`r`
}
