int f(int n) {
  unsigned char low; //= kept
  int r = low = n; //= in`low`
  return r; //= slice`r`
}
