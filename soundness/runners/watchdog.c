/* Ends a program that loops. It counts processor time, so a busy machine changes no verdict. */
#include <stddef.h>
#include <sys/time.h>

__attribute__((constructor)) static void start_watchdog(void) {
  struct itimerval limit = {.it_value = {.tv_usec = 300000}};
  setitimer(ITIMER_PROF, &limit, NULL);
}
