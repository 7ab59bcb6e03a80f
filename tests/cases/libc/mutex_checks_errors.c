#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <pthread.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    pthread_mutex_t m; pthread_mutexattr_t a; pthread_mutexattr_init(&a);
    pthread_mutexattr_settype(&a, PTHREAD_MUTEX_ERRORCHECK);
    pthread_mutex_init(&m, &a);
    pthread_mutex_lock(&m); //= in
    seen = pthread_mutex_unlock(&m);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
