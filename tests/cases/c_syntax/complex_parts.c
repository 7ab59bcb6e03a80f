#include <stdio.h>
#include <complex.h>

int main(void) {
    double complex z = 0;
    __real__ z = 3; //= in
    __imag__ z = 4;
    int seen = creal(z);
    int spare = 5; //= out
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
