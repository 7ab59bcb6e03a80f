// A block is aligned by integer arithmetic, written as a struct and read as bytes.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
struct coin { unsigned heads, tails; };
static unsigned hash_bytes(const void *data, size_t size) {
  const unsigned char *at = data;
  unsigned hash = 5;
  while (size-- > 0) hash = hash * 33 + *at++;
  return hash;
}
int main(int argc, char **argv) {
  unsigned other = 3; //= out
  char *block = calloc(1, 64);
  struct coin *coin = (struct coin *)(((uintptr_t)block + 7) & ~(uintptr_t)7);
  coin->tails = argc; //= in
  unsigned hash = hash_bytes(block, 16);
  printf("%u\n", hash); //= slice`hash`
}
