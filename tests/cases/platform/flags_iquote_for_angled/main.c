#include <stdio.h>
#include <conf.h>
int main(void) {
    int level = 0, seen = 0;
    level = 7; //= in
#if FAST
    seen = level;
#endif
    int spare = 5; //= out
    printf("%d\n", seen); //= slice`seen`
    return 0;
}
