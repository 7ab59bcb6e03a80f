#include "config.h"
static int x, y;
static int f(int n) {
#ifdef HAVE_A
  int x = n; //= in
#endif
  return x;
}
int main(int argc, char **argv) {
  x = 3; //= in
  y = 4; //= out
  int r = f(argc);
  return r; //= slice`r`
}
