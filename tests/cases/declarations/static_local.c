int next(int step) {
  static int n = 1; //= slice`n` in`1`
  int before = step * 2; //= out
  n += step; //= in
  return before;
}
