#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <signal.h>

static volatile int v;
static void h(int n) { v = n; }

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    int e[2]; pipe(e);
    FILE *f = fdopen(e[1], "w");
    signal(SIGPIPE, h);
    close(e[0]); //= in
    fputs("a", f); //= in
    fflush(f); //= in
    seen = v;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
