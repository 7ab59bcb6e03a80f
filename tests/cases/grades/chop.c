#include <stdio.h>

int main(int argc, char **argv) {
  int source = argc; //= slice`argc`
  int other = 3; //= out
  if (source > 9) //= reach
    return 1; //= reach
  int each = other;
  if (source > 1) //= value
    each = 8; //= value
  printf("%d\n", each); //= to`each`
  return 0;
}
