#include <stdio.h>
#include <locale.h>
#include <fnmatch.h>

int main(void) {
    puts("unrelated"); //= out
    setlocale(LC_ALL, "C.UTF-8"); //= in
    int seen = fnmatch("?", "\xc3\xa9", 0);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
