#include <stdio.h>
int main(int argc, char **argv) {
  printf("prompt %d\n", argc); //= out
  fputs("more\n", stdout); //= out
  fflush(stdout); //= out
  fprintf(stderr, "note\n"); //= out
  getchar(); //= in
  int c = fgetc(stdin); //= in
  printf("%d\n", c); //= slice`c`
  return 0;
}
