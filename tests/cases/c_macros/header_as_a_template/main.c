static int small, large;
#define NAME add_small
#define TARGET small
#include "add.h"
#undef NAME
#undef TARGET
#define NAME add_large
#define TARGET large
#include "add.h" //= in
int main(int argc, char **argv) {
  add_small(1); //= out
  add_large(argc); //= in
  return large; //= slice`large`
}
