#include <stdio.h>

int main(int argc, char **argv) {
  int source = argc; //= slice`argc`
  if (source > 9) //= reach
    return 1; //= reach
  int each = 8; //= reach
  printf("%d\n", each); //= to`each`
  return 0; //= out
}
