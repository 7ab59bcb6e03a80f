#include <stdio.h>
#include <unistd.h>
#include <pthread.h>

static int step, seen;
static void before(void) { seen += step; }

int main(void) {
    puts("unrelated"); //= out
    pthread_atfork(before, NULL, NULL);
    step = 5; //= in
    if (fork() == 0)
        _exit(0);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
