#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    char t[32]; int x = 1, *p;
    sprintf(t, "%p", &x);
    sscanf(t, "%p", &p);
    *p = 3; //= in
    seen = x;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
