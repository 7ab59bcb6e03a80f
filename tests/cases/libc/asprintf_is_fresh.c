#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long seen = 0;
    char in[4] = "ab", *out;
    asprintf(&out, "%s", in); //= out
    out[0] = 'x'; //= out
    seen = in[0];
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
