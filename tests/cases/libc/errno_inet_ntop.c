#include <stdio.h>
#include <errno.h>
#include <arpa/inet.h>

int main(void) {
    puts("unrelated"); //= out
    unsigned address = 0;
    char text[2];
    errno = 0;
    inet_ntop(AF_INET, &address, text, sizeof text); //= in
    int seen = errno;
    printf("%ld\n", (long)seen); //= slice`seen`
    return 0;
}
