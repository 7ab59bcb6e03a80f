#include <png.h>
#include <setjmp.h>
int load(png_structp p) {
    volatile int stage = 0;
    if (setjmp(png_jmpbuf(p)))
        return stage; //= slice
    stage = 1; //= in
    int other = stage + 1; //= out
    png_read_info(p, 0); //= in
    stage = 2; //= in
    png_read_image(p, 0);
    return 0;
}
