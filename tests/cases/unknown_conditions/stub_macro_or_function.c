#include "config.h"
static int total, other;
#ifndef USE_COUNTING
#define count(n)
#endif
#ifdef USE_COUNTING
static void count(int n) {
  total += n; //= in
  other++; //= out
}
#endif
int main(int argc, char **argv) {
  int step = argc + 1; //= in
  count(step);
  return total; //= slice`total`
}
