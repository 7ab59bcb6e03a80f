#include <stdlib.h>
struct text { int length; char bytes[1]; };
int main(int argc, char **argv) {
  struct text *t = malloc(64);
  t->length = 9; //= out
  t->bytes[argc + 20] = 'a'; //= in
  return t->bytes[21]; //= slice
}
