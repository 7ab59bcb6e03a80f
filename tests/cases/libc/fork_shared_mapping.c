#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <sys/wait.h>
#include <sys/mman.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    int *p = mmap(0, 8, PROT_READ|PROT_WRITE, MAP_SHARED|MAP_ANONYMOUS, -1, 0);
    *p = 1;
    if (!fork()) {
        *p = 9; //= in
        _exit(0);
    }
    wait(0); //= in
    seen = *p;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
