#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <stdio.h>
int main(void) {
    int other = 1; //= out
    freopen("log", "w", stderr);
    program_invocation_short_name = "longer"; //= in
    warnx("careful"); //= in
    return ftell(stderr); //= slice
}
