struct cart { int count; }; //= slice`count` function
static void clear(struct cart *c) { c->count = 0; } //= in`count`
int fill(struct cart *c, int n) {
  c->count = n; //= in
  clear(c); //= in`clear`
  return 7; //= out
}
