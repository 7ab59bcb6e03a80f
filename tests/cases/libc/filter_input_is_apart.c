#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long seen = 0;
    FILE *i = fopen("/dev/zero", "r");
    FILE *o = fopen("out", "w");
    for (int n = 0; n < 3; n++) {
        int c = fgetc(i); //= in
        fputc(c + 1, o); //= out
        printf("%d", c); //= out
        seen += c;
    }
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
