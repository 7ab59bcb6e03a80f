#include <signal.h>
static volatile sig_atomic_t stop;
static volatile sig_atomic_t last;
static void handle(int number) {
  stop = 1; //= in
  last = number; //= out
}
int main(void) {
  signal(SIGINT, handle);
  stop = 0; //= in
  return stop; //= slice`stop`
}
