#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(void) {
    puts("unrelated"); //= out
    setenv("TZ", "AAA-5", 1);
    tzset(); //= in
    long seen = timezone;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
