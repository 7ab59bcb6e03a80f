#include <stdio.h>

static int position;

static void show(int step) {
  printf("%d\n", position); //= carried`position`
  position += step; //= forward`step`
}

int main(int argc, char **argv) {
  for (int i = 0; i < 3; i++) //= out
    show(argc);
  printf("%d\n", position); //= value`position`
  return 0;
}
