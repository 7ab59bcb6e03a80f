#include <stdio.h>
#include <string.h>
struct pair { int left, right; };
int main(int argc, char **argv) {
  struct pair pair;
  pair.left = argc + 1; //= out
  memset(&pair, 0, sizeof pair); //= in
  int source = argc + 2; //= in
  int other = argc + 3; //= out
  memcpy(&pair.left, &source, sizeof source); //= in
  memcpy(&pair.right, &other, sizeof other); //= out
  sscanf("4", "%d", &other); //= out
  char bytes[8];
  bytes[7] = 5; //= in
  memset(bytes, 1, argc); //= in
  printf("%d\n", pair.left + bytes[7]); //= slice`pair.left + bytes[7]`
  return 0;
}
