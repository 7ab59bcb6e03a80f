#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>

static ucontext_t a, b; static int v; static char s[65536];
static void f(int n) {
    v = n; //= in
    swapcontext(&b, &a);
    v += 2; //= in
}

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    getcontext(&b);
    b.uc_stack.ss_sp = s; b.uc_stack.ss_size = sizeof s; b.uc_link = &a;
    makecontext(&b, f, 1, 5);
    swapcontext(&a, &b); //= in
    swapcontext(&a, &b); //= in
    seen = v;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
