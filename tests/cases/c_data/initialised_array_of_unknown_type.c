#include <vendor/vectors.h>
int main(void) {
    vec3 v = {1, 2, 3}; //= in
    int other = 4; //= out
    v[2] = 9; //= in
    id_bytes id = {0};
    make_id(id); //= in
    short_name name = "ab";
    *name = 'c'; //= in
    return v[2] + v[0] + id[0] + name[0]; //= slice
}
