#include "config.h"
static int a, b, c;
static int first(void) { return a; } //= in
static int second(void) { return b; } //= in
static int third(void) { return c; } //= out
static const struct { int (*get)(void), (*other)(void); } table = {
#ifdef HAVE_A
  first, //= in
#else
  second, //= in
#endif
  third,
};
int main(void) {
  a = 1; //= in
  b = 2; //= in
  c = 3; //= out
  int r = table.get();
  return r; //= slice`r`
}
