#define SAME(x) x
int f(int a) {
  int r = SAME(a); //= in`SAME`
  int other = SAME(a); //= out
  return r; //= slice`r`
}
