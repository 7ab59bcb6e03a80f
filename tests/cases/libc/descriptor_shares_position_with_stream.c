#include <stdio.h>
#include <unistd.h>
int main(void) {
    FILE *stream = tmpfile();
    int descriptor = fileno(stream);
    char byte = 0;
    fputs("abc", stream); //= in
    fflush(stream); //= in
    rewind(stream); //= in
    read(descriptor, &byte, 1);
    int seen = byte; //= slice`byte`
    fputs("later", stream); //= out
    return seen;
}
