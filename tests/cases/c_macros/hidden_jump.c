#define CHECK(ok) if (!(ok)) goto fail
int f(int a) {
  int r = 0;
  CHECK(a > 0); //= in
  r = 1; //= in
fail: //= kept
  return r; //= slice`r`
}
