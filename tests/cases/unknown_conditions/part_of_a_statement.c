#include "config.h"
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= in
  int c = n + 3; //= in
  int d = n + 4; //= in
  int e = n + 5; //= out
  int r = 0;
  if (n > 3
#ifdef HAVE_A
      && a //= in
#endif
  )
    r = 1
#ifdef HAVE_B
      + b //= in
#endif
      ;
#ifdef HAVE_C
  else if (c) //= in
    r = 2; //= in
#endif
#ifdef HAVE_D
  if (d) r++; else //= in
#endif
  e++; //= out
  return r; //= slice`r`
}
