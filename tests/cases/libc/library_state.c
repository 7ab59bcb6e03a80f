#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
  srand(argc); //= in
  rand(); //= in
  int magnitude = abs(argc - 5); //= out
  int drawn = rand() % 10; //= in
  rand(); //= out
  setenv("SLICE_SIZE", "3", 1); //= in
  int size = atoi(getenv("SLICE_SIZE")); //= in
  errno = 0; //= in
  strtol("99999999999999999999", NULL, 10); //= in
  puts("parsed"); //= out
  int failed = errno != 0; //= in
  printf("%d\n", drawn + size + failed); //= slice`drawn + size + failed`
  return 0;
}
