#include <stdio.h>

struct packet { int length; int flags; };

static void wipe(unsigned char *bytes, int count) {
  for (int i = 0; i < count; i++)
    bytes[i] = 0; //= in
}

int main(void) {
  int unrelated = 3; //= out
  struct packet packet = {5, 6};
  wipe((unsigned char *)&packet, sizeof packet); //= in
  printf("%d\n", packet.flags); //= slice`packet.flags`
  return 0;
}
