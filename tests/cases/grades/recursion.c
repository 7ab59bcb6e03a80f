#include <stdio.h>

static int sum(int n) {
  if (n == 0) //= reach
    return 7; //= carried`7`
  int rest = sum(n - 1); //= value
  printf("%d\n", rest); //= slice`rest`
  return rest + n; //= carried`n`
}

int main(int argc, char **argv) {
  sum(argc + 2); //= value`argc`
  return 0; //= out
}
