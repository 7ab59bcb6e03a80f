#include <stdlib.h>
struct header { long length; };
static char *make(long length) {
  struct header *h = malloc(sizeof *h + length);
  h->length = length; //= in
  return (char *)(h + 1);
}
int main(int argc, char **argv) {
  char *text = make(argc);
  char *other = text + 1; //= out
  return ((struct header *)text)[-1].length; //= slice
}
