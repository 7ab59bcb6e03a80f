#include <stdio.h>

int main(void) {
    int level = 0, seen = 0;
    level = 1; //= in
#ifdef __GLIBC__
    seen = level;
#endif
    int spare = 5; //= out
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
