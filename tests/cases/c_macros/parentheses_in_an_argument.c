#define SET(target, value) target = value
int f(int a, int b) {
  int r;
  SET(r, (a + b) * 2); //= kept`(a + b) * 2`
  SET(a, (r + b) * 3); //= out
  return r; //= slice`r`
}
