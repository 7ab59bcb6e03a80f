#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(int argc, char **argv) {
  char text[32] = "1,22;333", note[8] = "x y";
  text[3] = '0' + argc; //= in
  strtok(text, ","); //= in
  size_t length = strlen(note); //= out
  char *second = strtok(NULL, ";"); //= in
  char *end;
  strtol(second, &end, 10); //= in
  *strchr(note, ' ') = '-'; //= out
  printf("%d\n", (int)(end - text) + atoi(second)); //= slice`(int)(end - text) + atoi(second)`
  return 0;
}
