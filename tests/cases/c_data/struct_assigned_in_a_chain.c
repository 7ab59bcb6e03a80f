struct point { int x, y; };
static struct point a, b;
int main(int argc, char **argv) {
  struct point c = {argc, 2}; //= out`2`
  a = b = c; //= in
  return a.x; //= slice`a.x`
}
