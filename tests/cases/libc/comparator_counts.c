#include <stdio.h>
#include <stdlib.h>
static int comparisons;
static int compare(const void *a, const void *b) {
  comparisons++; //= in
  return *(const int *)a - *(const int *)b; //= in
}
int main(int argc, char **argv) {
  int numbers[5] = {3, 9, 1, 4, 2};
  numbers[1] = argc; //= in
  qsort(numbers, 5, sizeof(int), compare); //= in
  numbers[2] = 0; //= out
  printf("%d\n", comparisons); //= slice`comparisons`
  return 0;
}
