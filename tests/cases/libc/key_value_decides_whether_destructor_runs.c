#include <pthread.h>
static pthread_key_t key;
static int dropped, other;
static void drop(void *value) { dropped++; }
static void *run(void *argument) {
    pthread_setspecific(key, &key); //= in
    other = 1; //= out
    return NULL;
}
int main(void) {
    pthread_t thread;
    pthread_key_create(&key, drop);
    pthread_create(&thread, NULL, run, NULL);
    pthread_join(thread, NULL);
    return dropped; //= slice
}
