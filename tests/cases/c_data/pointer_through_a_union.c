union word { int *pointer; unsigned long bits; };
int main(int argc, char **argv) {
  int x = 0;
  union word from, to;
  from.pointer = &x;
  to.bits = from.bits; //= in
  from.bits = 0; //= out
  *to.pointer = argc; //= in
  return x; //= slice`x`
}
