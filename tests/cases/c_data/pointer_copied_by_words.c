static void move(void *to, const void *from) {
  *(long *)to = *(const long *)from;
}
int main(int argc, char **argv) {
  int x = 0, *p = &x, *q;
  move(&q, &p);
  *q = argc; //= in
  q = 0; //= out
  return x; //= slice`x`
}
