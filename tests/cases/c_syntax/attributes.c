__attribute__((noinline)) static int __attribute__((pure)) step(int n __attribute__((unused))) {
  return n + 1; //= in
}
int f(int n) {
  __attribute__((unused)) int spare = n; //= out
  int r __attribute__((aligned(8))) = 0; //= in
  switch (n) {
  case 1:
    r = step(r); //= in
    __attribute__((fallthrough));
  case 2:
    r++; //= in
    [[fallthrough]];
  default:
    _Static_assert(sizeof(int) == 4, "int");
  }
  return r; //= slice`r`
}
