#include <stdio.h>
#include <unistd.h>
#include <sys/wait.h>

int main(void) {
    puts("unrelated"); //= out
    int code = 0, status = 0;
    code = 7; //= in
    pid_t child = fork();
    if (child == 0)
        _exit(code);
    waitpid(child, &status, 0);
    int seen = WEXITSTATUS(status);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
