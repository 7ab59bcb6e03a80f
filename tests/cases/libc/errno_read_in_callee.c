#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <errno.h>

static int last(void) { return errno; }

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    volatile size_t n = -1;
    errno = 0;
    void *p = calloc(n, 2); //= in
    seen = last();
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
