#include <stdio.h>
int first(FILE *file, int n) {
    char to[8];
    int count = fread(to, 1, n++, file); //= forward`fread`
    int other = n; //= out
    return to[0]; //= in
}
