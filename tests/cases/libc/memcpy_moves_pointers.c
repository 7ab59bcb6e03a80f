#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct box { int *value; int tag; };
int main(int argc, char **argv) {
  int target = 1, bystander = 2;
  struct box from = {&target, 0}, to;
  memcpy(&to, &from, sizeof to); //= in
  *to.value = argc + 5; //= in
  bystander = 9; //= out
  int **list = malloc(sizeof *list);
  list[0] = &target; //= in
  list = realloc(list, 64 * sizeof *list); //= in
  *list[0] += 100; //= in
  free(list); //= out
  printf("%d\n", target); //= slice`target`
  return 0;
}
