#include <stdio.h>
#include <unistd.h>
#include <fcntl.h>
#include <sys/mman.h>

int main(void) {
    puts("unrelated"); //= out
    int file = open("note.bin", O_RDWR | O_CREAT, 0600);
    char seen = 0;
    ftruncate(file, 16);
    char *view = mmap(NULL, 16, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    view[0] = 5; //= in
    munmap(view, 16);
    read(file, &seen, 1);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
