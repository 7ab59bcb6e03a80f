#include <stdio.h>
#include <unistd.h>
#include <sys/wait.h>

int main(void) {
    puts("unrelated"); //= out
    int ends[2], seen = 0;
    pipe(ends);
    if (fork() == 0) {
        close(ends[1]);
        read(ends[0], &seen, sizeof seen);
        printf("%d\n", seen); //= slice`seen`
        return 0;
    }
    int answer = 42;
    write(ends[1], &answer, sizeof answer); //= in
    close(ends[1]);
    wait(NULL);
    return 0;
}
