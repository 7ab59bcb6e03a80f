#include "config.h"
static int r, s;
#ifdef HAVE_A
static void set(int unused, int a)
#else
static void set(int b)
#endif
{
#ifdef HAVE_A
  r = a; //= in
#else
  r = b; //= in
#endif
}
int main(int argc, char **argv) {
  int x = argc + 1; //= in
  int y = argc + 2; //= in
  s = 1; //= out
#ifdef HAVE_A
  set(0, x);
#else
  set(y);
#endif
  return r; //= slice`r`
}
