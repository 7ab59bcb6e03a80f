#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>
int main(void) {
    int descriptor = open("data", O_RDONLY);
    FILE *stream = fdopen(descriptor, "r");
    lseek(descriptor, 2, SEEK_SET); //= in
    int first = getc(stream); //= slice`first`
    lseek(descriptor, 9, SEEK_SET); //= out
    return first;
}
