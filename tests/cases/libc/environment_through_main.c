#include <stdlib.h>
int main(int argc, char **argv, char **envp) {
    int other = argc; //= out
    envp[0] = "LEVEL=3"; //= in
    return getenv("LEVEL") != NULL; //= slice
}
