#include <stdio.h>
#include <errno.h>
#include <string.h>

int main(void) {
    puts("unrelated"); //= out
    char text[80];
    errno = 0;
    errno = ENOENT; //= in
    snprintf(text, sizeof text, "%m");
    int seen = strlen(text);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
