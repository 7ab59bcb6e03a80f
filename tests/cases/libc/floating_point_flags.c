#include <stdio.h>
#include <math.h>
#include <fenv.h>

#pragma STDC FENV_ACCESS ON

int main(void) {
    puts("unrelated"); //= out
    double input = 4;
    feclearexcept(FE_ALL_EXCEPT);
    input = -4; //= in
    double root = nearbyint(1 / (input + 4));
    int seen = fetestexcept(FE_DIVBYZERO);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
