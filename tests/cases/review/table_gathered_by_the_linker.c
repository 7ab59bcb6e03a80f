struct cmd { int (*f)(void); };
static int n;
static int a(void) {
    return n = 4; //= in
}
static const struct cmd ca __attribute__((section("cmds"), used)) = { a };
extern const struct cmd __start_cmds[], __stop_cmds[];
int main(void) {
    n = 0;
    for (const struct cmd *c = __start_cmds; c < __stop_cmds; c++)
        c->f(); //= in
    int other = n + 1; //= out
    return n; //= slice
}
