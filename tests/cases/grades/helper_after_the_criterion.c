#include <stdio.h>

static int position = 2; //= value
static int calls; //= out

static void advance(int step) {
  position += step; //= carried
  calls++; //= out
}

static void show(int step) {
  printf("%d\n", position); //= slice`position`
  advance(step); //= carried
}

int main(int argc, char **argv) {
  int step = argc + 1; //= carried
  show(step);
  show(step);
  return 0;
}
