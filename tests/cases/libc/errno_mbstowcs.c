#include <stdio.h>
#include <errno.h>
#include <stdlib.h>
#include <locale.h>
#include <wchar.h>

int main(void) {
    puts("unrelated"); //= out
    wchar_t wide[4];
    setlocale(LC_ALL, "C.UTF-8");
    errno = 0;
    mbstowcs(wide, "\xff", 4); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
