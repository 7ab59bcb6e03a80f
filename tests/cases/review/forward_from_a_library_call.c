#include <string.h>
int first(char *from, int n) {
    char to[8];
    int other = n++; //= out
    strcpy(to, from + n); //= forward`strcpy`
    other += n; //= out
    return to[0]; //= in
}
