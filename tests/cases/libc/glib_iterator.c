#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    GHashTable *t = g_hash_table_new(0, 0); GHashTableIter i; gpointer k, v; int x = 1;
    g_hash_table_insert(t, 0, &x); //= in
    g_hash_table_iter_init(&i, t); //= in
    while (g_hash_table_iter_next(&i, &k, &v))
        *(int *)v = 8; //= in
    seen = x;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
