#include <stdio.h>
#include <unistd.h>

int main(void) {
    int unrelated = abs(-3); //= out
    int ends[2];
    pipe(ends);
    write(ends[1], "k", 1); //= in
    close(ends[1]);
    close(0);
    dup(ends[0]);
    int seen = getchar();
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
