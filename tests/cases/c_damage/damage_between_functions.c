static int
struct {
int limit = 4; //= in
int f(void) {
  return limit; //= slice`limit`
}
