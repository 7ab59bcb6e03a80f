#include <stdio.h>
#include <errno.h>
#include <unistd.h>

int main(void) {
    puts("unrelated"); //= out
    int ends[2];
    pipe(ends);
    FILE *in = fdopen(ends[0], "r");
    errno = 0;
    ftell(in); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
