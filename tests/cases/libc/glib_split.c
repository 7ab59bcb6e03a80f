#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    g_auto(GStrv) p = g_strsplit("a,b", ",", -1);
    p[1][0] = 'x'; //= in
    char *j = g_strjoinv("-", p);
    seen = j[2];
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
