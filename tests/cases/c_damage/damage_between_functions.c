static int
struct {
int limit = 4; //= in
int f(void) {
  int other = limit + 1; //= out
  return limit; //= slice`limit`
}
