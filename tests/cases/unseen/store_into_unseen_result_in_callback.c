// A pointer is stored in a struct that the library returned, and a later call writes through it.
#include <stdio.h>
#include <stdlib.h>
struct parcel { unsigned count, *data; };
struct parcel *vendor_shared(void);
void vendor_fill_shared(unsigned amount);
void vendor_notify(unsigned amount);
extern void (*vendor_hook)(unsigned);
static void hook(unsigned amount) {
  unsigned *cell = calloc(1, sizeof *cell);
  vendor_shared()->data = cell; //= in`data = cell`
  vendor_fill_shared(amount); //= in
  printf("%u\n", *cell); //= slice`*cell`
}
int main(int argc, char **argv) {
  unsigned other = 3; //= out
  vendor_hook = hook;
  vendor_notify(argc);
}
