#include <stdarg.h>
#include <stdio.h>
static void format(char *target, const char *pattern, ...) {
  va_list list;
  va_start(list, pattern); //= in
  vsnprintf(target, 16, pattern, list); //= in
  va_end(list);
}
int main(int argc, char **argv) {
  char word[4] = "ab", text[16], spare[16];
  word[0] += argc; //= in
  format(text, "%s", word); //= in
  format(spare, "%d", 3); //= out
  printf("%d\n", text[0]); //= slice`text[0]`
  return 0;
}
