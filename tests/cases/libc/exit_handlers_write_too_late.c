#include <stdio.h>
#include <stdlib.h>
static int open_files;
static void close_all(void) { open_files = 0; } //= out
int main(void) {
  atexit(close_all);
  open_files = 2; //= in
  puts("working");
  return open_files; //= slice`open_files`
}
