struct base { int kind; };
struct circle { int kind; int radius; };
static void mark(void *shape, int kind) {
  ((struct base *)shape)->kind = kind; //= in
}
int main(int argc, char **argv) {
  struct circle circles[4];
  circles[argc].radius = 2; //= out
  mark(&circles[argc], 7); //= in
  return circles[argc].kind; //= slice
}
