#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    static char big[20000] = "x";
    FILE *o = fopen("o", "w");
    FILE *i = fopen("o", "r");
    fwrite(big, 1, sizeof big, o); //= in
    seen = fgetc(i);
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
