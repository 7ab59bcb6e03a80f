#include "util.h"
int f(int *p, int n) {
    int rc = 0;
    CHECK_OR_GOTO(n > 0, out); //= in
    rc = 1; //= in
    n = 2; //= out
out:
    return rc; //= slice
}
