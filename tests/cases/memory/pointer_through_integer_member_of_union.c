// A pointer goes in as an integer member of a union and comes out as a pointer member.
#include <stdint.h>
#include <stdio.h>
struct meters { unsigned meters; };
struct feet { unsigned feet; };
union handle { struct feet *feet; uintptr_t bits; };
static void set_feet(union handle to, unsigned amount) {
  to.feet->feet = amount; //= in
}
int main(int argc, char **argv) {
  struct meters length = {24};
  unsigned other = 3; //= out
  union handle handle;
  handle.bits = (uintptr_t)&length; //= in
  set_feet(handle, argc); //= in
  printf("%u\n", length.meters); //= slice`length.meters`
}
