#include <vendor/fields.h>
struct box { int size; };
int main(void) {
    struct box box = {0}, *p = &box;
    int wanted = 3; //= in
    int other = 4; //= out
    box_size(p) = wanted; //= in`wanted`
    return box.size; //= slice
}
