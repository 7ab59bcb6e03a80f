#include <stdio.h>
#include <unistd.h>

int main(void) {
    puts("unrelated"); //= out
    int ends[2];
    pipe(ends);
    dup2(ends[0], 0);
    write(ends[1], "k", 1); //= in
    close(ends[1]);
    int seen = getchar();
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
