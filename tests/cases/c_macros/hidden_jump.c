#define CHECK(ok) if (!(ok)) goto fail
int f(int a) {
  int r = 0;
  CHECK(a > 0); //= in
  r = 1; //= in
  a = 2; //= out
fail: //= kept
  return r; //= slice`r`
}
