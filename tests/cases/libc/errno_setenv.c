#include <stdio.h>
#include <errno.h>
#include <stdlib.h>

int main(void) {
    puts("unrelated"); //= out
    errno = 0;
    setenv("A=B", "c", 1); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
