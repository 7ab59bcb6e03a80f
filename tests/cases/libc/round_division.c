#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <fenv.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    volatile double a = 1, b = 3;
    fesetround(FE_UPWARD); //= in
    double q = a / b;
    memcpy(&seen, &q, 8); //= in
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
