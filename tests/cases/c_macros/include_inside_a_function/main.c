int f(int a) {
  int total = 0;
  a++; //= in
#define X(n) total += a * n;
#include "steps.def" //= in
  a--; //= out
  return total; //= slice`total`
}
