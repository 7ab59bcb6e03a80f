#include <stdio.h>
#include <stdlib.h>
static int level;
static void die(void) {
  level = -1; //= out
  exit(0); //= in
}
int main(int argc, char **argv) {
  level = argc; //= in
  if (argc > 2) //= in
    die();
  printf("%d\n", level); //= slice`level`
  return 0;
}
