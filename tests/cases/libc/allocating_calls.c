#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(int argc, char **argv) {
  char *text = 0, *line = 0;
  asprintf(&text, "a:%d\nb", argc); //= in
  char *copy = strdup(text); //= in
  text[0] = 'z'; //= out
  FILE *stream = fmemopen(copy, strlen(copy), "r"); //= in
  size_t size = 0;
  getline(&line, &size, stream); //= in
  char *rest = line;
  strsep(&rest, ":"); //= in
  printf("%d\n", rest[0]); //= slice`rest[0]`
  return 0;
}
