#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>

static int total;
static ssize_t w(void *c, const char *b, size_t n) {
    total += n; //= in
    return n;
}

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    cookie_io_functions_t io = {0};
    io.write = w; //= in
    FILE *f = fopencookie(0, "w", io);
    fputs("abc", f); //= in
    fflush(f); //= in
    seen = total;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
