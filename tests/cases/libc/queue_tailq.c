#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/queue.h>

struct n { int v, w; TAILQ_ENTRY(n) l; }; TAILQ_HEAD(h, n);

int main(void) {
    long seen = 0;
    struct h q = TAILQ_HEAD_INITIALIZER(q); struct n a = {1}, b = {2}, c = {3}, *i;
    TAILQ_INSERT_TAIL(&q, &a, l);
    TAILQ_INSERT_HEAD(&q, &b, l);
    TAILQ_INSERT_BEFORE(&a, &c, l); //= in
    a.v = 7; //= in
    a.w = 7; //= out
    TAILQ_REMOVE(&q, &b, l); //= in
    TAILQ_FOREACH_REVERSE(i, &q, h, l)
        seen = seen * 10 + i->v;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
