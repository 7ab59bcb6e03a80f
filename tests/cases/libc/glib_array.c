#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

int main(void) {
    long seen = 0;
    GArray *a = g_array_new(0, 0, sizeof(int)); int v = 3;
    v = 4; //= in
    g_array_append_val(a, v);
    g_array_index(a, int, 0) += 2; //= in
    v = 5; //= out
    seen = g_array_index(a, int, 0) + a->len;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
