#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>
int main(int count, char **words) {
    int descriptor = open(words[1], O_RDONLY);
    FILE *file = fdopen(descriptor, "r");
    lseek(descriptor, count, SEEK_SET); //= in
    puts("reading"); //= out
    return fgetc(file); //= slice
}
