#include <stdio.h>

static int calls;

static int step(int x) {
  printf("%d\n", x); //= slice`x` function
  calls++; //= out
  return x + 35; //= carried
}

int main(int argc, char **argv) {
  int x = argc;
  for (int i = 0; i < 3; i++)
    x = step(x);
  return 0;
}
