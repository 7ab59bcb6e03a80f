#include <stdlib.h>
int main(int argc, char **argv, char **envp) {
    int length = 0;
    int other = argc; //= out
    unsetenv("HOME"); //= in
    while (envp[length])
        length++;
    return length; //= slice
}
