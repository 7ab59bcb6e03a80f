#include "ev.h"
static int step, total;
static void tick(void *p) {
    total += step; //= in
}
int main(int c, char **v) {
    ev_register(tick, 0); //= in
    step = c; //= in
    total = 0; //= in
    ev_run(); //= in
    int other = total + step; //= out
    return total; //= slice
}
