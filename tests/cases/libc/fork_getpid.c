#include <stdio.h>
#include <unistd.h>

int main(void) {
    puts("unrelated"); //= out
    pid_t first = getpid();
    pid_t child = 0;
    child = fork(); //= in
    int seen = getpid() == first;
    printf("%d\n", seen); //= slice`seen`
    fflush(stdout);
    return 0;
}
