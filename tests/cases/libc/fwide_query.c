#include <stdio.h>
#include <wchar.h>

int main(void) {
    puts("unrelated"); //= out
    FILE *scratch = tmpfile();
    fwide(scratch, 1); //= in
    int seen = fwide(scratch, 0);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
