#include <ucontext.h>
static ucontext_t m, c; static int x, y; static char st[9999];
static void co(void) { for (;;) {
    y = x; //= in
    swapcontext(&c, &m); } }
int main(int n, char **v) {
    getcontext(&c); c.uc_stack.ss_sp = st; makecontext(&c, co, 0);
    x = n; //= in
    y = 0;
    swapcontext(&m, &c); //= in
    int other = x + y; //= out
    return y; //= slice
}
