#include "absent.h"
int main(int argc, char **argv) {
  point_t p;
  p.y = argc; //= in
  return ordinate(&p); //= slice
}
