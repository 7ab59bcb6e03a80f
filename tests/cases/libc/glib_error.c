#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

static gboolean f(int n, GError **e) {
    g_return_val_if_fail(n > 0, FALSE);
    g_set_error(e, 1, n, "x"); //= in
    return TRUE;
}

int main(void) {
    long seen = 0;
    GError *e = 0;
    g_autofree char *t = g_strdup("a"); //= out
    f(3, &e); //= in
    seen = e ? e->code : 0;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
