#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <sys/wait.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    FILE *f = tmpfile();
    if (!fork()) {
        fputs("k", f); //= in
        fflush(f); //= in
        _exit(0);
    }
    wait(0); //= in
    rewind(f); //= in
    seen = fgetc(f);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
