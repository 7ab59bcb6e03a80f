#include <stdlib.h>
#include <zlib.h>
static void *counted(void *opaque, unsigned items, unsigned size) {
    *(long *)opaque += items * size; //= in
    return calloc(items, size);
}
int main(void) {
    long used = 0, other = 0;
    z_stream stream = {0};
    stream.zalloc = counted; //= in
    stream.opaque = &used; //= in
    other = 1; //= out
    deflateInit(&stream, 6); //= in
    return used > 0; //= slice
}
