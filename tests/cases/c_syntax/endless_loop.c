int f(int a) {
  int r = 1; //= out
  while (1) {
    r = a++; //= in
    if (a > 9) //= in
      break; //= in
  }
  return r; //= slice`r`
}
