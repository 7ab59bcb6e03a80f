/* Linked into every program. It ends one that loops, and keeps the output of processes apart. */
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

/* The file of this process. For the second child of the first child, it ends in .0001.0002. */
static char output_path[4096];
static struct stat output;
static int children;

/* It counts processor time, so a busy machine changes no verdict. No child inherits the timer. */
static void start_watchdog(void) {
  struct itimerval limit = {.it_value = {.tv_usec = 300000}};
  setitimer(ITIMER_PROF, &limit, NULL);
}

/* Otherwise the program has redirected its output, and must find it as it left it. */
static int prints_to_harness(void) {
  struct stat now;
  return !fstat(STDOUT_FILENO, &now) && now.st_dev == output.st_dev && now.st_ino == output.st_ino;
}

static void before_fork(void) {
  children++;
  if (prints_to_harness()) fflush(stdout); /* Or both would print what is in the buffer. */
}

static void in_child(void) {
  size_t length = strlen(output_path);
  snprintf(output_path + length, sizeof output_path - length, ".%04d", children);
  children = 0;
  int file = open(output_path, O_WRONLY | O_CREAT, 0600);
  if (prints_to_harness()) {
    dup2(file, STDOUT_FILENO);
    fstat(STDOUT_FILENO, &output);
    setvbuf(stdout, NULL, _IONBF, 0); /* Children often end by _exit, which flushes nothing. */
  }
  close(file);
  start_watchdog();
}

__attribute__((constructor)) static void supervise(void) {
  const char *folder = getenv("CHILD_OUTPUTS");
  if (folder) {
    snprintf(output_path, sizeof output_path, "%s/child", folder);
    fstat(STDOUT_FILENO, &output);
    pthread_atfork(before_fork, NULL, in_child);
  }
  start_watchdog();
}
