#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int unrelated = abs(-3); //= out
    FILE *text = fmemopen("k", 1, "r"); //= in
    stdin = text; //= in
    int seen = getchar();
    return seen; //= slice`seen`
}
