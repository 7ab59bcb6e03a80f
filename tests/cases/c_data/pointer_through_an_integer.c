#include <stdint.h>
int main(int argc, char **argv) {
  int x = 0, y = 0, *other = &y;
  uintptr_t tagged = (uintptr_t)&x | 1; //= in
  *(int *)(tagged & ~(uintptr_t)1) = argc; //= in
  *other = 3; //= out
  return x; //= slice`x`
}
