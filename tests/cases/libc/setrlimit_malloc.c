#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    struct rlimit l = {1 << 26, 1 << 26};
    setrlimit(RLIMIT_AS, &l); //= in
    seen = malloc(1 << 28) != 0;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
