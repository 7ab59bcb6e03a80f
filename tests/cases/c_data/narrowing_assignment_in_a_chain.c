int f(int n) {
  unsigned char low; //= kept
  int r = low = n; //= in`low`
  low = 0; //= out
  return r; //= slice`r`
}
