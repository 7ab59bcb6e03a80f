int f(int n) {
  int seen = 0;
  while (n--) {
    int pair[2] = {n};
    seen += pair[1];
    pair[1] = 7; //= out
  }
  return seen; //= slice`seen`
}
