#include <stdio.h>
#include <errno.h>

int main(void) {
    puts("unrelated"); //= out
    FILE *in = fopen("/dev/null", "r");
    errno = 0;
    fwrite("ab", 1, 2, in); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
