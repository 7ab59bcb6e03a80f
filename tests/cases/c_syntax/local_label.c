#define CLAMP(v) ({ __label__ done; if (v < 9) goto done; v = 9; done: v; })
int f(int a, int b) {
  CLAMP(a); //= in
  CLAMP(b); //= out
  return a; //= slice`a`
}
