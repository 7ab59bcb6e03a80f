#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
static int level, done;
static void reset(int number) {
  level = 0; //= in
}
static void stop(int number) {
  exit(1);
}
static void *work(void *argument) {
  static int answer;
  answer = 6; //= in
  done = 1; //= in
  pthread_exit(&answer); //= in
}
int main(int argc, char **argv) {
  level = argc; //= in
  signal(SIGINT, reset);
  signal(SIGTERM, stop);
  int extra = argc + 2; //= in
  pthread_t thread;
  void *result;
  pthread_create(&thread, 0, work, 0);
  pthread_join(thread, &result); //= in
  printf("%d\n", level + extra + done + *(int *)result); //= slice`level + extra + done + *(int *)result`
  return 0; //= out
}
