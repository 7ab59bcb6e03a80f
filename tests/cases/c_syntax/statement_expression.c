int f(int a, int b) {
  int noise = 0;
  int r = ({
    int t = a * 2; //= in
    noise = b; //= out
    t + 1; //= in
  });
  return r; //= slice`r`
}
