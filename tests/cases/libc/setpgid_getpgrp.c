#include <stdio.h>
#include <unistd.h>

int main(void) {
    puts("unrelated"); //= out
    setpgid(0, 0); //= in
    int seen = getpgrp() == getpid();
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
