#include "absent.h"
struct point { int x, y; };
static struct point origin;
static opaque_t handle(void) { return (opaque_t)&origin; }
int main(int argc, char **argv) {
  handle()->y = argc; //= in
  origin.x = argc; //= out
  return origin.y; //= slice`origin.y`
}
