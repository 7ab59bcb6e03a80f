#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <fenv.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    char t[9];
    fesetround(FE_UPWARD); //= in
    sprintf(t, "%.0f", 0.4); //= in
    seen = t[0];
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
