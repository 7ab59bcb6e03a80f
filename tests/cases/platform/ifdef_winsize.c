#include <stdio.h>
#include <sys/ioctl.h>

int main(void) {
    int columns = 80, seen = 0;
    columns = 132; //= in
#ifdef TIOCGWINSZ
    seen = columns;
#endif
    int spare = 5; //= out
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
