#include <stdio.h>
#include <errno.h>
#include <time.h>

int main(void) {
    puts("unrelated"); //= out
    struct timespec pause = {0, -1};
    errno = 0;
    nanosleep(&pause, NULL); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
