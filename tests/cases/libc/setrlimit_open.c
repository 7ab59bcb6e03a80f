#include <stdio.h>
#include <fcntl.h>
#include <sys/resource.h>

int main(void) {
    puts("unrelated"); //= out
    struct rlimit few = {3, 3};
    setrlimit(RLIMIT_NOFILE, &few); //= in
    int seen = open("/dev/null", O_RDONLY);
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
