#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <pthread.h>

static int v;
static void c(void *a) {
    v = *(int *)a; //= in
}
static void *w(void *a) { static int k;
    k = 3; //= in
    pthread_cleanup_push(c, &k);
    pthread_exit(0); //= in
    pthread_cleanup_pop(0); return 0;
}

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    pthread_t t; pthread_create(&t, 0, w, 0);
    pthread_join(t, 0); //= in
    seen = v;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
