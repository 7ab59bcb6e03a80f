#include <string.h>
typedef struct { int count; int total; } cart; //= slice`count`
struct shelf { long rows; int count; };
void set(cart *c, int n) { c->count = n; } //= in`count`
void pay(cart *c) { c->total = 0; } //= out
void stock(struct shelf *s) { s->count = 1; } //= out
void wipe(cart *c) { memset(c, 0, sizeof *c); } //= in`memset`
static void bump(int *n) { ++*n; } //= in`++`
void add(cart *c) { bump(&c->count); }
int values(void) {
  cart c = {1, 2}; //= in`1` out`2`
  struct shelf s;
  c.count = 5; //= in
  s.count = 6; //= out
  return c.count + s.count; //= out
}
