#include <stdio.h>
#include <stdlib.h>

static void report(int status, void *unused) {
    printf("%d\n", status); //= slice`status`
}

int main(void) {
    puts("unrelated"); //= out
    int code = 0;
    on_exit(report, NULL);
    code = 3; //= in
    exit(code);
    return 0;
}
