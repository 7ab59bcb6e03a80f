#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <pthread.h>

static void *w(void *a) { usleep(100000); return 0; }

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    pthread_t t; pthread_create(&t, 0, w, 0);
    void *r = 0;
    pthread_cancel(t); //= in
    pthread_join(t, &r); //= in
    seen = (long)r;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
