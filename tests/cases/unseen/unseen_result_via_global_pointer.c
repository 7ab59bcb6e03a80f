#include <stdio.h>

int *current;
int *active_counter(void); /* in a library: returns current */

int main(void) {
    int unrelated = 3; //= out
    int hits = 0;
    current = &hits; //= in
    *active_counter() = 5; //= in`5`
    printf("%d\n", hits); //= slice`hits`
    return 0;
}
