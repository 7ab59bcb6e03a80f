#include <stdio.h>

int level = 1;
int *find_setting(const char *name); /* in a library: returns &level */

int main(void) {
    int unrelated = 3; //= out
    int *slot = find_setting("level"); //= in
    *slot = 7; //= in
    printf("%d\n", level); //= slice`level`
    return 0;
}
