// An address is kept in two 32-bit integers and put together again.
#include <stdint.h>
#include <stdio.h>
struct coin { unsigned heads, tails; };
struct token { unsigned front, back; };
struct coin coin = {1, 7};
int main(int argc, char **argv) {
  unsigned other = 3; //= out
  unsigned high = (unsigned)((uintptr_t)&coin >> 16 >> 16), low = (unsigned)(uintptr_t)&coin;
  uintptr_t whole = (uintptr_t)high << 16 << 16 | low;
  ((struct token *)whole)->back = argc; //= in
  printf("%u\n", coin.tails); //= slice`coin.tails`
}
