#include <errno.h>
#include <stdio.h>
#include <string.h>
int main(void) {
  puts("unrelated"); //= out
  char message[80];
  errno = 0;
  fopen("no-such-file", "r"); //= in
  snprintf(message, sizeof message, "open: %m");
  size_t size = strlen(message);
  printf("%zu\n", size); //= slice`size`
}
