static int limit;
static int limit = 8; //= in
int main(void) {
  extern int limit;
  return limit; //= slice`limit`
}
