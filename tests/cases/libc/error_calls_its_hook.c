#include <error.h>
static int calls;
static void print_name(void) { calls++; } //= in
int main(void) {
    int other = 1; //= out
    error_print_progname = print_name; //= in
    error(0, 0, "careful"); //= in
    return calls; //= slice
}
