#include "config.h"
#ifdef HAVE_A
typedef int *handle;
#define VALUE(h) (*(h))
#define HANDLE(n) (&(n))
#else
typedef int handle;
#define VALUE(h) (h)
#define HANDLE(n) (n)
#endif
int f(int n) {
  int a = n + 1;
  int b = n + 2; //= out
  handle h = HANDLE(a);
  a = 7; //= in
  int r = VALUE(h);
  return r; //= slice`r`
}
