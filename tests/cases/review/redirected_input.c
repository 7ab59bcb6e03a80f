#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>
int main(int count, char **words) {
    int descriptor = open(words[1], O_RDONLY); //= in
    dup2(descriptor, 0); //= in
    puts("reading"); //= out
    return getchar(); //= slice
}
