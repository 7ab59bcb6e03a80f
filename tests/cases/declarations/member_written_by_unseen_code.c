struct cart { int count; }; //= slice`count`
void load(struct cart *c);
void restore(struct cart *c) { load(c); } //= in`load`
int twice(int n) { return n * 2; } //= out
int items(struct cart *c) { return c->count; } //= out
