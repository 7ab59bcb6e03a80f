struct cart { int count; }; //= forward`count` function
static int items(struct cart *c) {
  int n = c->count; //= in
  int unused = 1; //= carried
  return n; //= in
}
int twice(struct cart *c) { return 2 * items(c); } //= out
