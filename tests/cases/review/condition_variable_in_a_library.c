#include <pthread.h>
static pthread_mutex_t m; static pthread_cond_t c; static int done, result;
static int finished;
void finish(int r) {
    pthread_mutex_lock(&m);
    result = r; //= in
    done = 1; //= in
    finished++; //= out
    pthread_cond_signal(&c); pthread_mutex_unlock(&m);
}
int call(void) {
    pthread_mutex_lock(&m);
    done = 0; result = 0;
    while (!done) pthread_cond_wait(&c, &m);
    return result; //= slice
}
