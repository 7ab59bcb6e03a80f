#define SUM(a, b) ((a) + (b))
int f(int a, int b, int c) {
  b++; //= out
  c++; //= in
  int r = SUM(a,
#ifdef ABSENT
              b
#else
              c //= in
#endif
  );
  return r; //= slice`r`
}
