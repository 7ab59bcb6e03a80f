#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <errno.h>

static void *grab(size_t n) {
    return malloc(n); //= in
}

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    errno = 0;
    grab(-1); //= in
    seen = errno;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
