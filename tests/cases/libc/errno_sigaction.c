#include <stdio.h>
#include <errno.h>
#include <signal.h>

int main(void) {
    puts("unrelated"); //= out
    struct sigaction old;
    errno = 0;
    sigaction(-1, NULL, &old); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
