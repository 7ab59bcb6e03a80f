#include <stdint.h>
static intptr_t slot;
static void keep(intptr_t word) { slot = word; }
int main(int argc, char **argv) {
  int x = 0;
  keep((intptr_t)&x);
  *(int *)slot = argc; //= in
  slot = 0; //= out
  return x; //= slice`x`
}
