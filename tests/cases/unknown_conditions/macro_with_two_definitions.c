#include "config.h"
#ifdef HAVE_FAST
#define PICK(a, b) (a)
#define COUNT(n) do { n++; } while (0)
#else
#define PICK(a, b) (b)
#define COUNT(n)
#endif
#define TWICE(a, b) PICK(a, b) * 2
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= in
  int c = n + 3; //= out
  if (n) //= in
    COUNT(a); //= in
  else
    COUNT(c); //= out
  int r = TWICE(a, b); //= in
  return r; //= slice`r`
}
