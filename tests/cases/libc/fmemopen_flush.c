#include <stdio.h>

int main(void) {
    puts("unrelated"); //= out
    char text[8] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    fputs("k", out);
    fflush(out); //= in
    int seen = text[0];
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
