#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

int main(void) {
    long seen = 0;
    GHashTable *t = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, 0), *u = g_hash_table_new(0, 0); char k[] = "a";
    k[0] = 'b'; //= in
    g_hash_table_insert(t, g_strdup(k), GINT_TO_POINTER(4)); //= in
    g_hash_table_insert(u, k, k); //= out
    seen = GPOINTER_TO_INT(g_hash_table_lookup(t, "b"));
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
