#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <sys/queue.h>

struct n { int v, w; TAILQ_ENTRY(n) l; }; TAILQ_HEAD(h, n);

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    struct h q; TAILQ_INIT(&q); struct n a = {1}, b = {2};
    TAILQ_INSERT_TAIL(&q, &a, l);
    TAILQ_INSERT_TAIL(&q, &b, l); //= in
    TAILQ_LAST(&q, h)->v = 9; //= in
    seen = b.v;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
