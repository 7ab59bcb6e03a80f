#define SET(target, value) target = value
int f(int a, int b) {
  int r;
  SET(r, (a + b) * 2); //= kept`(a + b) * 2`
  return r; //= slice`r`
}
