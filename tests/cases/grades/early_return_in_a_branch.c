#include <stdio.h>

int main(int argc, char **argv) {
  int strict = argc > 1; //= reach
  int member = argc > 2; //= value
  int each = 10; //= value
  if (strict) { //= reach
    if (argc > 5) //= reach
      return 1; //= reach
  }
  if (member) { //= value
    if (argc > 6) //= reach
      return 2; //= reach
    each = 8; //= value
  }
  printf("%d\n", each); //= slice`each`
  return 0; //= out
}
