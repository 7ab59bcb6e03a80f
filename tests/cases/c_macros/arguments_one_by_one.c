#define BOTH(a, x, b, y) do { a = x; b = y; } while (0)
int f(int n) {
  int first, second;
  BOTH(first, n + 1, second, n + 2); //= in`BOTH` in`n + 1` out`second` out`n + 2` kept`;`
  return first; //= slice`first`
}
