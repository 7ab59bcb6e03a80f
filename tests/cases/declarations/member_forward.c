struct cart { int count; int total; }; //= forward`count`
struct shelf { long rows; int count; };
#define COUNT(c) ((c)->count)
int items(struct cart *c) { return c->count; } //= in`count`
int by_macro(struct cart *c) { return COUNT(c); } //= in`COUNT`
int total(struct cart *c) { return c->total; } //= out
int stock(struct shelf *s) { return s->count; } //= out
void clear(struct cart *c) { c->count = 0; } //= out
int values(void) {
  struct cart c = {1, 2}; //= out
  struct shelf s = {3, 4};
  int a = c.count; //= in
  int b = s.count; //= out
  return a + b;
}
