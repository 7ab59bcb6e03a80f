#include <signal.h>
#include <stdio.h>
static int stop, level;
static int last;
static void h(int s) {
    stop = level; //= in
    last = s; //= out
}
int main(void) {
    struct sigaction sa = {0};
    sa.sa_handler = h; //= in
    sigaction(SIGINT, &sa, 0); //= in
    level = 2; //= in
    stop = 0;
    int n = 0;
    while (!stop) n++;
    printf("%d", n); //= slice`n`
}
