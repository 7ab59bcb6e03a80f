#include "absent.h"
struct table { int slots[SLOTS]; int count, spare; };
int main(int argc, char **argv) {
  struct table t;
  int *slots = t.slots;
  t.count = argc; //= in
  slots[2] = 7; //= out
  return t.count; //= slice`t.count`
}
