#if !defined(FAST) && !defined(SLOW)
#error "choose one"
#endif
int f(int n) {
  int a = n + 1; //= in
  int b = n + 2; //= out
  int r = 0;
#ifdef FAST
  r = a;
#endif
  return r; //= slice`r`
}
