#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <sys/wait.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    int code = 1, st;
    code = 7; //= in
    if (fork() == 0)
        return code; //= in
    wait(&st); //= in
    seen = WEXITSTATUS(st);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
