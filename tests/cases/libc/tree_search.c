#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <search.h>

static int c(const void *a, const void *b) { return *(int *)a - *(int *)b; }

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    void *r = 0; int a = 1, k = 1;
    tsearch(&a, &r, c); //= in
    int **f = tfind(&k, &r, c);
    if (f)
        **f = 6; //= in
    seen = a;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
