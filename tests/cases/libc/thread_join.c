#include <pthread.h>
#include <stdio.h>
static int total, idle;
static void *work(void *argument) {
  total += *(int *)argument; //= in
  idle++; //= out
  return 0;
}
int main(int argc, char **argv) {
  int amount = argc + 4; //= in
  pthread_t thread;
  pthread_create(&thread, 0, work, &amount); //= in
  pthread_join(thread, 0); //= in
  printf("%d\n", total); //= slice`total`
  return 0;
}
