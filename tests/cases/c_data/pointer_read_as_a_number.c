int main(int argc, char **argv) {
  int x = 0, *p = &x;
  unsigned long bits = *(unsigned long *)&p + 1;
  *(int *)(bits - 1) = argc; //= in
  bits = 0; //= out
  return x; //= slice`x`
}
