#include "absent.h"
int f(int a, int b, int c) {
  b++; //= in
  c++; //= out
  SWAP(a, b); //= in
  return a; //= slice`a`
}
