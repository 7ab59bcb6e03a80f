#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <errno.h>
#include <fcntl.h>

int main(void) {
    long seen = 0;
    char *p = malloc(4); //= out
    puts("x"); //= out
    if (open("none", 0) < 0) //= in
        seen = errno;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
