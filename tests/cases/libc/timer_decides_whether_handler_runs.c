#include <signal.h>
#include <sys/time.h>
#include <unistd.h>
static volatile sig_atomic_t ticks;
static void tick(int number) { ticks++; }
int main(void) {
    struct itimerval timer = {{0, 0}, {0, 0}};
    int pause = 50000; //= in
    int other = 2; //= out
    signal(SIGALRM, tick);
    timer.it_value.tv_usec = 1000; //= in
    setitimer(ITIMER_REAL, &timer, NULL); //= in
    usleep(pause);
    return ticks; //= slice
}
