#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/queue.h>

struct n { int v, w; SLIST_ENTRY(n) l; LIST_ENTRY(n) d; STAILQ_ENTRY(n) s; CIRCLEQ_ENTRY(n) c; };

int main(void) {
    long seen = 0;
    SLIST_HEAD(, n) q = {0}; LIST_HEAD(, n) d = {0}; STAILQ_HEAD(, n) s = STAILQ_HEAD_INITIALIZER(s); CIRCLEQ_HEAD(, n) c = CIRCLEQ_HEAD_INITIALIZER(c); struct n a = {1}, b = {2}, *i;
    SLIST_INSERT_HEAD(&q, &a, l);
    SLIST_INSERT_AFTER(&a, &b, l);
    SLIST_REMOVE(&q, &a, n, l); //= in
    LIST_INSERT_HEAD(&d, &a, d);
    LIST_INSERT_BEFORE(&a, &b, d);
    LIST_REMOVE(&b, d); //= in
    STAILQ_INSERT_TAIL(&s, &a, s);
    STAILQ_INSERT_HEAD(&s, &b, s);
    STAILQ_REMOVE(&s, &b, n, s); //= in
    CIRCLEQ_INSERT_TAIL(&c, &a, c); //= in
    CIRCLEQ_INSERT_HEAD(&c, &b, c);
    CIRCLEQ_REMOVE(&c, &b, c); //= in
    b.w = 1; //= out
    seen = SLIST_FIRST(&q)->v + 10 * LIST_FIRST(&d)->v + 100 * STAILQ_FIRST(&s)->v + 1000 * CIRCLEQ_FIRST(&c)->v;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
