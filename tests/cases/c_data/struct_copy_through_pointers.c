struct point { int x, y; };
static void copy(struct point *to, const struct point *from) {
  *to = *from; //= in
}
int main(int argc, char **argv) {
  struct point a, b;
  a.x = argc; //= in
  a.y = 2; //= out
  b.x = 3; //= out
  copy(&b, &a); //= in
  return b.x; //= slice`b.x`
}
