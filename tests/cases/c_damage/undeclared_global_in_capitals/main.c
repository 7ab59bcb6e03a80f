#include "absent.h"
void set(int n);
int main(int argc, char **argv) {
  set(argc); //= in
  int other = LIMIT + 1; //= out
  return LIMIT; //= slice`LIMIT`
}
