#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
int main(int argc, char **argv) {
  int ends[2];
  char byte = argc, back = 0; //= in`argc`
  pipe(ends); //= in
  write(ends[1], &byte, 1); //= in
  write(2, "note\n", 5); //= out
  read(ends[0], &back, 1); //= in
  char number[2] = "1";
  char *words[] = {"tool", "-v", "-n", number, 0};
  number[0] += argc; //= in
  getopt(4, words, "vn:"); //= in
  getopt(4, words, "vn:"); //= in
  printf("%d\n", back + atoi(optarg)); //= slice`back + atoi(optarg)`
  return 0;
}
