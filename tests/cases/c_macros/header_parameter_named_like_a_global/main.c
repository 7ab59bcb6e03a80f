#include "twice.h"
static int count = 4; //= in
int main(void) {
  return twice(count); //= slice
}
