#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

int main(void) {
    long seen = 0;
    GString *s = g_string_new("a"), *o = g_string_new("b");
    g_string_append_printf(s, "%d", 12); //= in
    g_string_append(o, s->str); //= out
    g_string_truncate(s, 2); //= in
    seen = s->len + s->str[1];
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
