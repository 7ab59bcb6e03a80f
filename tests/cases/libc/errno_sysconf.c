#include <stdio.h>
#include <errno.h>
#include <unistd.h>

int main(void) {
    puts("unrelated"); //= out
    errno = 0;
    sysconf(-1); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
