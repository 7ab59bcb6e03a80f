#include "db.h"
int main(int c, char **v) {
    int out = 0, in;
    db_stmt *s = db_prepare("x");
    db_bind(s, &in, &out); //= in
    in = c; //= in
    out = 0;
    db_step(s); //= in
    in = 0; //= out
    return out; //= slice
}
