#include <stdio.h>
#include <unistd.h>

int main(void) {
    puts("unrelated"); //= out
    char first;
    read(0, &first, 1); //= in
    int seen = getchar();
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
