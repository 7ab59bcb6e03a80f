#include <stdio.h>
#include <sys/stat.h>

int main(void) {
    puts("unrelated"); //= out
    struct stat info;
    FILE *out = fopen("note.txt", "w");
    fputs("abc", out); //= in
    fflush(NULL);
    stat("note.txt", &info);
    long seen = info.st_size;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
