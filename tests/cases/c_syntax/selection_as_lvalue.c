struct pair { int x, y; };
int main(void) {
    int a = 0, b = 0, c = 0, d = 0, e = 0;
    struct pair p = {0}, q = {0};
    __builtin_choose_expr(__builtin_types_compatible_p(int, long), a, b) = 3; //= in
    __builtin_choose_expr(sizeof(int) == 4, c, d)++; //= in
    __builtin_choose_expr(0, c, d) = 4; //= out
    _Generic(1.0, double: p, default: q).x = 5; //= in
    _Generic(1, double: p, default: q).x = 6; //= out
    int *target = &_Generic(a, int: e, default: d);
    *target = 7; //= in
    return b + c + p.x + e; //= slice
}
