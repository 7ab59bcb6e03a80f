#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    int e[2], x = 1, *p = &x, *q; pipe(e);
    write(e[1], &p, 8);
    read(e[0], &q, 8);
    *q = 5; //= in
    seen = x;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
