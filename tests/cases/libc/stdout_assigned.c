#include <stdio.h>
#include <stdlib.h>

static void greet(void) {
    printf("k"); //= in
}

int main(void) {
    int unrelated = abs(-3); //= out
    FILE *log = tmpfile();
    stdout = log; //= in
    greet();
    rewind(log);
    int seen = fgetc(log);
    return seen; //= slice`seen`
}
