#include <stdio.h>
#include <stdlib.h>
#include <locale.h>

int main(void) {
    int unrelated = abs(-3); //= out
    setlocale(LC_ALL, "C.UTF-8"); //= in
    int seen = MB_CUR_MAX;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
