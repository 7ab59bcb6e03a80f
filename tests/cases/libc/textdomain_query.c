#include <stdio.h>
#include <string.h>
#include <libintl.h>

int main(void) {
    puts("unrelated"); //= out
    textdomain("ab"); //= in
    int seen = strlen(textdomain(NULL));
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
