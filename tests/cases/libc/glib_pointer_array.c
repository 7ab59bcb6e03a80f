#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    GPtrArray *a = g_ptr_array_new(); int v = 3, w = 4;
    g_ptr_array_add(a, &v);
    g_ptr_array_add(a, &w); //= in
    g_ptr_array_remove_index(a, 0); //= in
    seen = *(int *)g_ptr_array_index(a, 0);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
