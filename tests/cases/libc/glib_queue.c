#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <glib.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    GQueue q = G_QUEUE_INIT;
    g_queue_push_tail(&q, GINT_TO_POINTER(1)); //= in
    g_queue_push_tail(&q, GINT_TO_POINTER(2)); //= in
    g_queue_pop_head(&q);
    seen = GPOINTER_TO_INT(g_queue_peek_head(&q)) + q.length;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
