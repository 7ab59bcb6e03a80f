#include <stdio.h>
#include <sys/stat.h>

int main(void) {
    puts("unrelated"); //= out
    static char block[20000];
    struct stat info;
    FILE *out = fopen("note.txt", "w");
    fwrite(block, 1, sizeof block, out); //= in
    stat("note.txt", &info);
    long seen = info.st_size;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
