#include <stdio.h>
#include <stdlib.h>
#include <locale.h>
#include <wchar.h>

int main(void) {
    puts("unrelated"); //= out
    locale_t wide = newlocale(LC_ALL_MASK, "C.UTF-8", (locale_t)0);
    uselocale(wide); //= in
    long seen = mbstowcs(NULL, "\xc3\xa9", 0);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
