#include <stdio.h>
#include <stdarg.h>

static void format(char *text, const char *pattern, ...) {
    va_list list;
    va_start(list, pattern);
    vsnprintf(text, 16, pattern, list); //= in
    va_end(list);
}

int main(void) {
    puts("unrelated"); //= out
    char text[16];
    int seen = 0;
    format(text, "abc%n", &seen);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
