#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <fenv.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    volatile double z = 0, r;
    r = 1 / z; //= in
    seen = fetestexcept(FE_DIVBYZERO);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
