#include "absent.h"
void set(int n);
int main(int argc, char **argv) {
  set(argc); //= in
  return LIMIT; //= slice`LIMIT`
}
