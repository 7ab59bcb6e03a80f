#include <stdarg.h>
#include <stdio.h>
static void format(char *out, const char *pattern, ...) {
  va_list list;
  va_start(list, pattern);
  vsprintf(out, pattern, list); //= in
}
int main(int argc, char **argv) {
  char out[32], word[4] = "abc";
  word[0] = argc; //= in
  format(out, "%s", word); //= in
  word[1] = argc; //= out
  return out[0]; //= slice
}
