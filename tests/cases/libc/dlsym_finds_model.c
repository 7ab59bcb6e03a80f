#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <locale.h>
#include <dlfcn.h>

int main(void) {
    long seen = 0;
    int unrelated = abs(-3); //= out
    char *(*f)(int, char *) = dlsym(RTLD_DEFAULT, "setlocale");
    f(LC_ALL, "C.UTF-8"); //= in
    seen = MB_CUR_MAX;
    fprintf(stderr, "%ld\n", seen); //= slice`seen`
    return 0;
}
