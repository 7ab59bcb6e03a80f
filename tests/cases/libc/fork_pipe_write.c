#include <stdio.h>
#include <unistd.h>

int main(void) {
    puts("unrelated"); //= out
    int ends[2], seen = 0;
    pipe(ends);
    if (fork() == 0) {
        int answer = 42;
        write(ends[1], &answer, sizeof answer); //= in
        _exit(0);
    }
    close(ends[1]);
    read(ends[0], &seen, sizeof seen);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
