#include <stdio.h>

int rate(void);

int main(void) {
    int seen = rate();
    int spare = 5; //= out
    printf("%d\n", seen); //= slice`seen`
    return 0;
}
