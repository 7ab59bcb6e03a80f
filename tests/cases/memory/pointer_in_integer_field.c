// An address is kept in an integer member, and used as another struct.
#include <stdint.h>
#include <stdio.h>
struct coin { unsigned heads, tails; };
struct token { unsigned front, back; };
struct wallet { unsigned owner; uintptr_t content; };
static void spend(struct wallet *from, unsigned amount) {
  ((struct token *)from->content)->back += amount; //= in
}
int main(int argc, char **argv) {
  struct coin coin = {1, 7};
  unsigned other = 3; //= out
  struct wallet wallet = {15, (uintptr_t)&coin};
  spend(&wallet, argc); //= in
  printf("%u\n", coin.tails); //= slice`coin.tails`
}
