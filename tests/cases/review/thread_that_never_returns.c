#include <pthread.h>
#include <stdlib.h>
static int *ticks, stop;
static int rounds;
static pthread_mutex_t lock;
static void *count(void *unused) {
  if (!unused)
    for (;;) {
      pthread_mutex_lock(&lock);
      ticks[stop] += 2; //= in
      rounds++; //= out
      pthread_mutex_unlock(&lock);
    }
  return 0;
}
static void *once(void *unused) {
  ticks[stop] = 7; //= in
  pthread_exit(0);
}
int run(int n) {
  pthread_t a, b;
  ticks = calloc(n, sizeof *ticks);
  pthread_create(&a, 0, count, 0);
  pthread_create(&b, 0, once, 0);
  pthread_join(b, 0);
  return ticks[0]; //= slice`ticks[0]`
}
