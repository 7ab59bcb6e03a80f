#include <stdio.h>
int main(int argc, char **argv) {
  FILE *out = fopen("numbers.tmp", "w"); //= in
  int value = argc * 3; //= in
  fprintf(out, "%d\n", value); //= in
  fclose(out); //= in
  puts("saved"); //= out
  FILE *in = fopen("numbers.tmp", "r"); //= in
  char line[16] = "";
  fgets(line, sizeof line, in); //= in
  fclose(in); //= out
  remove("numbers.tmp"); //= out
  printf("%d\n", line[0]); //= slice`line[0]`
  return 0;
}
