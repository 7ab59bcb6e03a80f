#include <stdio.h>
#include <errno.h>

int main(void) {
    int retries = 0, seen = 0;
    retries = 3; //= in
#if ENOTEMPTY != EEXIST
    seen = retries;
#endif
    int spare = 5; //= out
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
