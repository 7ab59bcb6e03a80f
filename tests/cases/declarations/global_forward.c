static int level; //= forward
static int other;
void set(int n) { level = n; other = n; } //= out
int get(void) { return level; } //= in`level`
int get_other(void) { return other; } //= out
