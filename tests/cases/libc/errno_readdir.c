#include <stdio.h>
#include <errno.h>
#include <unistd.h>
#include <dirent.h>

int main(void) {
    puts("unrelated"); //= out
    DIR *folder = opendir(".");
    close(dirfd(folder));
    errno = 0;
    readdir(folder); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
