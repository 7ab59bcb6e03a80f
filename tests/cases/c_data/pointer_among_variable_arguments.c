#include <stdarg.h>
static void store(va_list list) {
  *va_arg(list, int *) = 4; //= in
}
static void set(int unused, ...) {
  va_list list, copy;
  va_start(list, unused);
  va_copy(copy, list); //= in
  store(copy); //= in
}
int main(void) {
  int x = 0;
  int y = 0;
  set(0, &x); //= in
  y = x + 1; //= out
  return x; //= slice`x`
}
