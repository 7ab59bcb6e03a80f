#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <errno.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    volatile size_t n = -1;
    void *p = malloc(n); //= in
    seen = errno;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
