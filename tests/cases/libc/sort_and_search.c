#include <stdio.h>
#include <stdlib.h>
static int direction, comparisons;
static int compare(const void *a, const void *b) {
  comparisons++; //= out
  return direction * (*(const int *)a - *(const int *)b); //= in
}
int main(int argc, char **argv) {
  int numbers[4] = {3, 9, 1, 4}, spare[2] = {2, 1};
  numbers[1] = argc + 6; //= in
  direction = -1; //= in
  qsort(numbers, 4, sizeof(int), compare); //= in
  qsort(spare, 2, sizeof(int), compare); //= out
  int key = 4; //= in
  int *found = bsearch(&key, numbers, 4, sizeof(int), compare); //= in
  *found += 10; //= in
  printf("%d\n", numbers[1]); //= slice`numbers[1]`
  return 0;
}
