#include <stdio.h>
#include <stdlib.h>
static void *allocate(size_t size) {
  void *block = malloc(size); //= in
  if (!block) abort(); //= in
  return block;
}
int main(int argc, char **argv) {
  int *made = allocate(sizeof *made); //= in`allocate`
  *made = 4; //= out
  printf("%d\n", argc); //= slice`argc`
  return 0;
}
