struct o { int (*a)(int), (*b)(int); };
static int state;
static int calls;
static int a(int v) {
    state = v; //= in
    calls++; //= out
    return 0; }
static int b(int v) {
    return state; //= slice
}
static const struct o ops = { a, b };
const struct o *get_ops(void) { return &ops; }
int api(void) { state = 1; return b(0); }
