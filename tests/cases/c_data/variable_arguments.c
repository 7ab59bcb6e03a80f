#include <stdarg.h>
static int sum(int count, ...) {
  va_list list;
  int total = 0;
  va_start(list, count); //= in
  va_arg(list, char *); //= in
  while (count--)
    total += va_arg(list, int); //= in
  va_end(list); //= out
  return total;
}
int main(int argc, char **argv) {
  int a = argc + 1; //= in
  return sum(2, "skipped", a, 5); //= slice
}
