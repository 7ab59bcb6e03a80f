#include <stdlib.h>
struct text { int length; char flags; char bytes[]; };
int main(int argc, char **argv) {
  struct text *t = malloc(32);
  char *s = t->bytes;
  s[-1] = argc; //= in
  t->length = argc; //= out
  return t->flags; //= slice`t->flags`
}
