#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <fenv.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    volatile double d = 0.1;
    fesetround(FE_DOWNWARD); //= in
    float f = d;
    memcpy(&seen, &f, 4); //= in
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
