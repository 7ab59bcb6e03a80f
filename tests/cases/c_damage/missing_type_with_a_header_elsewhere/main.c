#include "absent.h"
int main(int argc, char **argv) {
  point_t p;
  p.y = argc; //= in
  int other = argc * 3; //= out
  return ordinate(&p); //= slice
}
