#include <stdio.h>
#include <signal.h>

static volatile int seen;
static void note(int number) { seen = number; }

int main(void) {
    puts("unrelated"); //= out
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    signal(SIGUSR1, note);
    sigprocmask(SIG_BLOCK, &set, NULL);
    raise(SIGUSR1);
    sigprocmask(SIG_UNBLOCK, &set, NULL); //= in
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
