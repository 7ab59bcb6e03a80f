#include <sys/mman.h>
int first(char *input) {
  char *fresh = mmap(0, 4096, PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0); //= out
  fresh[0] = 'x'; //= out
  input[0] = 'y'; //= in
  return input[0] + input[1]; //= slice`input[0] + input[1]`
}
