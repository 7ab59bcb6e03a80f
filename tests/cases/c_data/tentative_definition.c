static int limit;
static int limit = 8; //= in
static int other;
static int other = 9; //= out
int main(void) {
  extern int limit;
  return limit; //= slice`limit`
}
