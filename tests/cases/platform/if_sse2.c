#include <stdio.h>

int main(void) {
    int lanes = 1, seen = 0;
    lanes = 4; //= in
#if defined(__SSE2__)
    seen = lanes;
#endif
    int spare = 5; //= out
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
