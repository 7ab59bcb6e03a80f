#include "config.h"
#include <string.h>
static int calls, other;
static size_t counted(const char *text) {
  other++; //= out
  return text[0] + calls; //= in
}
#ifndef HAVE_STRLEN
#define strlen counted
#endif
int main(void) {
  char text[4] = "ab";
  text[2] = 'c'; //= in
  calls = 2; //= in
  int n = strlen(text);
  return n; //= slice`n`
}
