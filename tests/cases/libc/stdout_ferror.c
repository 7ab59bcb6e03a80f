#include <stdio.h>
#include <unistd.h>

int main(void) {
    int unrelated = abs(-3); //= out
    int saved = dup(1);
    close(1);
    puts("abc"); //= in
    fflush(stdout);
    int seen = ferror(stdout);
    dup2(saved, 1);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
