#define ONCE(a, b) ({ __typeof__(a) x = (a), y = (b); x < y ? x : y; })
#define MIN(a, b) __builtin_choose_expr(__builtin_constant_p(a), (a) < (b) ? (a) : (b), ONCE(a, b))
int main(int argc, char **argv) {
    int low = argc + 1; //= in
    int high = 9; //= in
    int other = MIN(argc, 3); //= out
    return MIN(MIN(low, 5), high); //= slice
}
