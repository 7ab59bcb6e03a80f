#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <errno.h>
#include <stdarg.h>

static char t[80];
static void say(const char *f, ...) { va_list l; va_start(l, f); vsnprintf(t, 80, f, l); va_end(l); }

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    errno = EPERM; //= in
    say("%m"); //= in
    seen = strlen(t);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
