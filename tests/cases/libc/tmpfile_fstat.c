#include <stdio.h>
#include <sys/stat.h>

int main(void) {
    puts("unrelated"); //= out
    struct stat info;
    FILE *scratch = tmpfile();
    fputs("abc", scratch); //= in
    fflush(scratch);
    fstat(fileno(scratch), &info);
    long seen = info.st_size;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
