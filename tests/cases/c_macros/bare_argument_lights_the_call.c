#define SAME(x) x
int f(int a) {
  int r = SAME(a); //= in`SAME`
  return r; //= slice`r`
}
