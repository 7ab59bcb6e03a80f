/* Switches one mutation on, and writes the trace. `trials.py` describes the settings and the trace. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

enum { INTEGER = 1, BOOLEAN = 4, POINTER = 5, REAL = 8 }; /* gcc's classes of types */
enum { DRIVER = -1, NONE = -1, MOST_WATCHED = 64 };

static int changed_site, changed_call, steps_left, watched[MOST_WATCHED], watched_count;
static int calls, has_changed;

__attribute__((constructor)) static void start(void) {
  /* Processor time, so that a busy machine changes no verdict. */
  struct itimerval limit = {.it_value = {.tv_usec = 400000}};
  char *words = getenv("SWITCHES");
  changed_site = strtol(words, &words, 10);
  changed_call = strtol(words, &words, 10);
  steps_left = strtol(words, &words, 10);
  while (*words && watched_count < MOST_WATCHED) watched[watched_count++] = strtol(words, &words, 10);
  if (changed_site == NONE) limit.it_value.tv_sec = 20;
  setitimer(ITIMER_PROF, &limit, NULL);
}

/* Unbuffered, so that a crash loses nothing. */
static void record(int site, int call, unsigned long long value) {
  int wanted = call == DRIVER || watched_count == 0;
  for (int i = 0; i < watched_count; i++) wanted |= watched[i] == site;
  if (wanted) fprintf(stderr, "\n@@ %d %d %llu\n", site, call, value);
}

static int is_on(int site, int call) {
  if (--steps_left < 0) {
    fputs("\n@@stopped did not end\n", stderr);
    _exit(0);
  }
  if (site != changed_site || (changed_call && call != changed_call)) return 0;
  if (!has_changed++) fputs("\n@@changed\n", stderr);
  return 1;
}

int switch_enter(int function) {
  record(function, ++calls, 0);
  return calls;
}

void switch_leave(int *call) {
  if (*call == changed_call) _exit(0);
}

int switch_skips(int site, int call) {
  record(site, call, 0);
  return is_on(site, call);
}

/* Only numbers are changed, since another pointer would create a dependence. */
void switch_value(int site, int call, void *value, int size, int type_class) {
  unsigned long long bits = 0;
  int is_double = type_class == REAL && size == sizeof(double);
  if (type_class == POINTER && call == DRIVER) record(site, call, *(void **)value != NULL);
  if (!is_double && (type_class < INTEGER || type_class > BOOLEAN || size > sizeof bits)) return;
  memcpy(&bits, value, size);
  record(site, call, bits);
  if (!is_on(site, call)) return;
  if (is_double) {
    *(double *)value += 1;
  } else {
    bits ^= 1;
    memcpy(value, &bits, size);
  }
}
