#include <stdio.h>
#include <stdlib.h>
static int open_files = 2;
static void report(void) { printf("%d\n", open_files); } //= slice`open_files`
static void close_all(void) { open_files = 0; } //= in
int main(void) {
  atexit(report);
  atexit(close_all); //= in
  int unused = 1; //= out
  return 0;
}
