#include <stdio.h>
int main(int argc, char **argv) {
  stdin = fopen(argv[1], "r"); //= in
  int c = getc(stdin);
  stdout = stderr; //= out
  return c; //= slice`c`
}
