#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(void) {
    puts("unrelated"); //= out
    char *words[] = {"p", "file", "-a", NULL};
    setenv("POSIXLY_CORRECT", "1", 1); //= in
    int seen = getopt(3, words, "a");
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
