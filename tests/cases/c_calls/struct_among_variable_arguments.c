#include <stdarg.h>
struct view { int size, *data; };
static void set(int n, ...) {
  va_list list;
  va_start(list, n);
  struct view view = va_arg(list, struct view);
  *view.data = view.size; //= in
}
int main(int argc, char **argv) {
  int x = 0;
  int y = 0;
  set(0, (struct view){argc + 1, &x}); //= in`argc + 1`
  y = argc; //= out
  return x; //= slice`x`
}
