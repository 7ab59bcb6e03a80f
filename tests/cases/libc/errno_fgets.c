#include <stdio.h>
#include <errno.h>

int main(void) {
    puts("unrelated"); //= out
    char line[16];
    FILE *in = fopen(".", "r");
    errno = 0;
    fgets(line, sizeof line, in); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
