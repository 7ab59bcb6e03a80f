#include <stdio.h>
#include <math.h>
#include <fenv.h>

#pragma STDC FENV_ACCESS ON

int main(void) {
    puts("unrelated"); //= out
    volatile double half = 0.5;
    fesetround(FE_UPWARD); //= in
    long seen = lrint(half);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
