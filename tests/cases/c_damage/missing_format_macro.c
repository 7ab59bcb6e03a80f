#include <stdio.h>
int f(char *text, long n, int m) {
  n++; //= in
  m++; //= out
  sprintf(text, "%" WIDE_FORMAT "\n", n); //= in
  return text[0]; //= slice
}
