#include <stdio.h>
#include <string.h>
#include <stdlib.h>
#include <time.h>

int main(void) {
    puts("unrelated"); //= out
    static char setting[16] = "TZ=UTC0";
    time_t zero = 0;
    strcpy(setting, "TZ=AAA-5"); //= in
    putenv(setting);
    int seen = localtime(&zero)->tm_hour;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
