#include "twice.h"
static int count = 4; //= in
int main(void) {
  int other = twice(3); //= out
  return twice(count); //= slice
}
