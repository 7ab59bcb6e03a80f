#include <stdio.h>

int main(void) {
    puts("unrelated"); //= out
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    fputs("k", out);
    fclose(out); //= in
    long seen = size;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
