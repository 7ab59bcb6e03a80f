// Nothing declares that `die` and `fail` never return.
#include <stdio.h>
#include <stdlib.h>
static int level;
static void finish(int status) {
  fflush(stdout);
  exit(status);
}
static void die(const char *why) {
  level = 9; //= out
  puts(why);
  finish(1);
}
static void fail(int code) {
  if (code) die("bad");
  else finish(2);
}
static void warn(int code) {
  if (code > 5) die("worse");
}
int main(int count, char **words) {
  int size = 1; //= value
  if (count > 3) { //= reach
    size = 2; //= out
    fail(count); //= reach
  }
  if (count > 2) { //= value
    size = 3; //= value
    warn(count); //= reach
  }
  return size + level; //= slice`size + level`
}
