typedef int T;
int f(int a, int b) {
  int T = a; //= in
  b += 2; //= in
  a = 7; //= out
  int r = (T) - b; //= in
  return r; //= slice`r`
}
