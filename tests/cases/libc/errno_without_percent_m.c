#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <fcntl.h>
#include <stdarg.h>

static char t[80];
static void say(const char *f, ...) { va_list l; va_start(l, f); vsnprintf(t, 80, f, l); va_end(l); }

int main(void) {
    long seen = 0;
    open("none", 0); //= out
    say("%d", 3); //= in
    seen = strlen(t);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
