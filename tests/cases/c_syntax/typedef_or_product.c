typedef int T;
int f(int a, int b) {
  T * p = &a; //= in
  a * b; //= out
  *p = (T)(b) + 1; //= in
  return a; //= slice`a`
}
