static void swap(char *a, char *b, int size) {
  while (size--) {
    char held = *a;
    *a++ = *b;
    *b++ = held;
  }
}
int main(int argc, char **argv) {
  int x = 0, y = 0, *p = &x, *q = &y;
  swap((char *)&p, (char *)&q, sizeof p);
  *q = argc; //= in
  q = &y; //= out
  return x; //= slice`x`
}
