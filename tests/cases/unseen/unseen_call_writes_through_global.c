#include <stdio.h>

extern int *result_slot; /* defined in a library */
void compute(void);      /* in that library: *result_slot = 42; */

int main(void) {
    int unrelated = 3; //= out
    int answer = 0; //= in
    result_slot = &answer; //= in
    compute(); //= in
    printf("%d\n", answer); //= slice`answer`
    return 0;
}
