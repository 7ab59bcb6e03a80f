#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <signal.h>

static volatile int v;
static void h(int n, siginfo_t *i, void *c) { v = i->si_value.sival_int; }

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    struct sigaction a = {0}; union sigval u = {0};
    a.sa_sigaction = h;
    a.sa_flags = SA_SIGINFO; //= in
    sigaction(SIGUSR1, &a, 0);
    u.sival_int = 8; //= in
    sigqueue(getpid(), SIGUSR1, u); //= in
    seen = v;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
