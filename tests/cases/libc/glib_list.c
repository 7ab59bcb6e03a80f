#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

int main(void) {
    long seen = 0;
    GList *l = 0, *o = 0; int a = 1, b = 2;
    l = g_list_append(l, &a); //= in
    g_list_append(l, &b); //= in
    o = g_list_append(o, &a); //= out
    b = 5; //= in
    for (GList *i = l; i; i = i->next)
        seen += *(int *)i->data; //= in
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
