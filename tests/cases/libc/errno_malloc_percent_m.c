#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <errno.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    char b[80]; volatile size_t n = -1;
    errno = 0;
    void *p = malloc(n); //= in
    snprintf(b, 80, "%m"); //= in
    seen = strlen(b);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
