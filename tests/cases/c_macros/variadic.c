#define CALL(function, ...) function(__VA_ARGS__)
static int second(int a, int b) { return b; }
int f(int a, int b) {
  int r = CALL(second, a + 1, b + 1); //= out`a + 1` in`b + 1`
  return r; //= slice`r`
}
