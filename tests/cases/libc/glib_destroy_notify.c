#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

static int n;
static void d(gpointer p) { n += GPOINTER_TO_INT(p); }

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    GHashTable *t = g_hash_table_new_full(0, 0, 0, d);
    g_hash_table_insert(t, 0, GINT_TO_POINTER(4)); //= in
    g_hash_table_destroy(t); //= in
    seen = n;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
