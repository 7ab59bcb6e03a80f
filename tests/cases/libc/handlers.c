#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
static int level, noise;
static void bump(int number) {
  level += 10; //= in
}
static void report(void) {
  printf("%d\n", level); //= slice`level`
}
int main(int argc, char **argv) {
  atexit(report); //= in
  signal(SIGINT, bump); //= in
  raise(SIGINT); //= in
  level += argc; //= in
  noise = 3; //= out
  return 0;
}
