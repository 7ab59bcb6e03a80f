#include <stdint.h>
union word { int *pointer; uintptr_t bits; };
int main(int argc, char **argv) {
  int x = 0;
  union word in, out;
  in.pointer = &x;
  uintptr_t tagged = in.bits | 1;
  out.bits = tagged & ~1UL;
  *out.pointer = argc; //= in
  out.bits = 0; //= out
  return x; //= slice`x`
}
