#include <stdlib.h>
int level(char *buffer) {
  buffer[0] = 'x'; //= out
  setenv("LEVEL", "2", 1); //= in
  return atoi(getenv("LEVEL")); //= slice`atoi(getenv("LEVEL"))`
}
