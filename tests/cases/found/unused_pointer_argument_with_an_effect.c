#include <stdio.h>
static int seen, other, result;
static void use(int *ignored, int value) {
  result = value; //= in
}
int main(int argc, char **argv) {
  use((seen = argc + 2, &other), 3); //= in`seen` out`other`
  int total = seen + result; //= in
  printf("%d\n", total); //= slice`total`
  return 0;
}
