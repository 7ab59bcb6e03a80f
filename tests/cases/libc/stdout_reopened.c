#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    freopen("o", "w", stdout);
    printf("k"); //= in
    fflush(stdout); //= in
    FILE *f = fopen("o", "r");
    seen = fgetc(f);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
