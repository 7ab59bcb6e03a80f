#include <emmintrin.h>
typedef int four __attribute__((vector_size(16)));
struct holder { four lanes; int n; };
static four doubled(four v) {
    v[1] = 8; //= in
    return v + v;
}
int main(void) {
    four a = {1, 2, 3, 4}, b;
    struct holder h = {a};
    __m128 m = _mm_setzero_ps();
    a[2] = 9; //= in
    int other = a[0]; //= out
    h.lanes[0] = 6; //= in
    m[0] = 7; //= in
    b = doubled(a) + h.lanes;
    return b[2] + (m + m)[0]; //= slice
}
