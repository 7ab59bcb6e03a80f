#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(void) {
    puts("unrelated"); //= out
    time_t zero = 0;
    struct tm parts;
    localtime_r(&zero, &parts);
    setenv("TZ", "AAA-5", 1);
    tzset(); //= in
    localtime_r(&zero, &parts);
    int seen = parts.tm_hour;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
