#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <pthread.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&m); //= in
    seen = pthread_mutex_trylock(&m);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
