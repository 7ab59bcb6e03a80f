/* The run-time half of the switches. program.py describes the setting and the output. */
int printf(const char *, ...), fflush(void *);
char *getenv(const char *);
long strtol(const char *, char **, int);
void _exit(int);
int usleep(unsigned);

enum { ALL = -1, DEEPEST = 100000, PAUSE_MICROSECONDS = 50000 };
enum { DELAY_MAIN_THREAD = 1, DELAY_OTHER_THREADS };

static int chosen_function, chosen_call, chosen_depth = -1;
static int calls, depth;
static void *frames[DEEPEST];
static char is_on[SITE_COUNT], has_paused[SITE_COUNT];
static int delay;
static __thread int is_main_thread, is_chosen_thread;
/* A site is reported once between one entry or exit and the next. */
static unsigned period = 1, reported[SITE_COUNT];

__attribute__((constructor(101))) static void read_setting(void) {
  char *rest = getenv("SWITCHES");
  chosen_function = strtol(rest, &rest, 10);
  chosen_call = strtol(rest, &rest, 10);
  delay = strtol(rest, &rest, 10);
  is_main_thread = 1;
  while (*rest) is_on[strtol(rest, &rest, 10)] = 1;
}

int switches_on(int site) {
  if (delay == (is_main_thread ? DELAY_MAIN_THREAD : DELAY_OTHER_THREADS) && !has_paused[site]) {
    has_paused[site] = 1;
    usleep(PAUSE_MICROSECONDS);
  }
  if (chosen_call != ALL) return depth == chosen_depth && is_chosen_thread && is_on[site];
  if (chosen_function != ALL && !depth) return 0;
  if (reported[site] != period) printf("\n@site %d\n", site);
  reported[site] = period;
  return is_on[site];
}

int switches_enter(int function, void *frame) {
  if (function != chosen_function) return 0;
  frames[depth++] = frame;
  if (calls++ == chosen_call) {
    chosen_depth = depth;
    is_chosen_thread = 1;
  }
  period++;
  printf("\n@enter\n");
  return 1;
}

static void leave(void) {
  printf("\n@leave\n");
  period++;
  if (depth-- == chosen_depth) { /* The rest of the run is of no interest. */
    fflush(0);
    _exit(0);
  }
}

void switches_leave(int *entered) {
  if (*entered) leave();
}

void switches_unwind(void *frame) {
  while (depth && (char *)frames[depth - 1] < (char *)frame) leave();
}
