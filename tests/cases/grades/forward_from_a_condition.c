#include <stdio.h>

static int total;

int main(int argc, char **argv) {
  int limit = argc; //= forward`argc`
  int flag = 0, steps = 0, other = 4; //= out
  if (limit > 1) { //= value
    flag = 1; //= reach
    printf("%d\n", other); //= reach
  }
  printf("%d\n", flag); //= value`flag`
  for (int i = 0; i < 3; i++) { //= out
    if (limit > 2) //= value
      printf("%d\n", i); //= reach
  }
  while (steps < limit) //= value`limit`
    steps++, total += 2; //= reach
  printf("%d\n", steps); //= value`steps`
  printf("%d\n", total); //= value`total`
  if (limit > 9) //= value
    return 1;
  if (other) //= reach
    other = 5; //= reach
  printf("%d\n", other); //= reach
  return 0;
}
