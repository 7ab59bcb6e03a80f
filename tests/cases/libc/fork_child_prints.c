#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    int e[2]; pipe(e);
    char b[8] = "";
    if (!fork()) {
        dup2(e[1], 1); //= in
        printf("%d", 5); //= in
        exit(0);
    }
    close(e[1]);
    read(e[0], b, 4); //= in
    seen = b[0];
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
