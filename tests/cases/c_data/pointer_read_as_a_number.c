int main(int argc, char **argv) {
  int x = 0, *p = &x;
  unsigned long bits = *(unsigned long *)&p + 1;
  *(int *)(bits - 1) = argc; //= in
  return x; //= slice`x`
}
