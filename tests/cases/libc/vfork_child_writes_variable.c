#include <errno.h>
#include <unistd.h>
int main(void) {
    int failure = 0, other = 0;
    if (vfork() == 0) { //= in
        execl("missing", "missing", (char *)0); //= in
        failure = errno; //= in
        other = 1; //= out
        _exit(127);
    }
    return failure; //= slice
}
