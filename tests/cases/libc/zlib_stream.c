#include <string.h>
#include <zlib.h>
int main(int argc, char **argv) {
  unsigned char in[8], out[64], other[8];
  z_stream stream;
  memset(&stream, 0, sizeof stream); //= in
  in[0] = argc; //= in
  other[0] = argc; //= out
  crc32(0, out, 1); //= out
  deflateInit(&stream, 6); //= in
  stream.next_in = in; //= in
  stream.avail_in = 1; //= in
  stream.next_out = out; //= in
  stream.avail_out = 64; //= in
  deflate(&stream, Z_FINISH); //= in
  return out[2]; //= slice`out[2]`
}
